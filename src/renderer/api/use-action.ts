import type { RequestInput, RequestName, RequestResult } from '@shared/contract'
import { useMutation, type UseMutationResult } from '@tanstack/react-query'
import { toastError } from '../ui/toast-store'
import { call } from './call'

/** A request that changes something. A failure becomes a toast, unless the caller shows `error` inline. */
export function useAction<Name extends RequestName>(
  name: Name,
  { inlineError = false } = {},
): UseMutationResult<RequestResult<Name>, Error, RequestInput<Name>> {
  return useMutation({
    mutationKey: [name],
    mutationFn: (input: RequestInput<Name>) => call(name, input),
    onError: inlineError ? undefined : (error: Error) => toastError(error),
  })
}
