import { NOTHING_REMEMBERED, type Remembered } from '@shared/contract/remembered'
import { useQueryClient } from '@tanstack/react-query'
import { useAppState } from '../app/use-app-state'
import { toastError } from '../ui/toast-store'
import { call } from './call'
import { useRequest } from './use-request'

const KEY = ['remembered.read', {}]

interface Memory {
  remembered: Remembered
  isLoading: boolean
  /** Shows the change at once, and resolves to whether it was stored. */
  remember: (change: (now: Remembered) => Partial<Remembered>) => Promise<boolean>
}

/** What the window keeps of the open folder between starts. */
export function useRemembered(): Memory {
  const client = useQueryClient()
  const folder = useAppState().folder?.path ?? ''
  const { data, isPending } = useRequest('remembered.read', {}, { gcTime: Infinity, retryOnMount: false })

  async function remember(change: (now: Remembered) => Partial<Remembered>): Promise<boolean> {
    const now = client.getQueryData<Remembered>(KEY) ?? NOTHING_REMEMBERED
    const parts = change(now)
    client.setQueryData(KEY, { ...now, ...parts })
    try {
      await call('remembered.update', { folder, parts })
      return true
    } catch (error) {
      toastError(error)
      return false
    }
  }

  return { remembered: data ?? NOTHING_REMEMBERED, isLoading: isPending, remember }
}
