import type { RequestInput, RequestName, RequestResult } from '@shared/contract'
import { useQuery, type UseQueryOptions, type UseQueryResult } from '@tanstack/react-query'
import { call } from './call'

type Options<Name extends RequestName> = Omit<UseQueryOptions<RequestResult<Name>>, 'queryKey' | 'queryFn'>

/** Reads through the cache under the key `[name, input]`. The request is cancelled once nothing shows it. */
export function useRequest<Name extends RequestName>(
  name: Name,
  input: RequestInput<Name>,
  options: Options<Name> = {},
): UseQueryResult<RequestResult<Name>> {
  return useQuery({ queryKey: [name, input], queryFn: ({ signal }) => call(name, input, signal), ...options })
}
