import type { DashboardEntry } from '@shared/contract/dashboards'
import type { Dashboard } from '@shared/dashboard/dashboard-schema'
import { useMutation, useQueryClient } from '@tanstack/react-query'
import { useState } from 'react'
import { call } from '../api/call'
import { useRequest } from '../api/use-request'
import { toastError } from '../ui/toast-store'

export const DASHBOARDS_KEY = ['dashboards.list', {}]

export interface DashboardEditor {
  /** With the changes that are still being written. */
  dashboard: Dashboard
  change: (dashboard: Dashboard) => void
  undo?: () => void
}

/** Each change is written to the file at once, one after another, and can be undone while the screen is open. */
export function useDashboardEditor(name: string, saved: Dashboard): DashboardEditor {
  const client = useQueryClient()
  const [draft, setDraft] = useState<Dashboard | null>(null)
  const [earlier, setEarlier] = useState<Dashboard[]>([])
  const save = useMutation({
    scope: { id: `dashboard ${name}` },
    async mutationFn(dashboard: Dashboard) {
      const listed = client
        .getQueryData<DashboardEntry[]>(DASHBOARDS_KEY)
        ?.find((entry) => entry.name === name)
      const written = await call('dashboards.save', { name, revision: listed?.revision ?? null, dashboard })
      client.setQueryData<DashboardEntry[]>(DASHBOARDS_KEY, (entries) =>
        entries?.map((entry) => (entry.name === name ? written : entry)),
      )
    },
    onError(error) {
      toastError(error)
      setEarlier([])
    },
  })
  // The parent hears of a finished write a moment after the draft is dropped, and a key pressed then would undo it.
  const content = useRequest('dashboards.list', {}).data?.find((entry) => entry.name === name)?.content
  const dashboard = draft ?? (content && 'dashboard' in content ? content.dashboard : saved)

  function write(next: Dashboard): void {
    setDraft(next)
    // Only the latest write calls back.
    save.mutate(next, { onSettled: () => setDraft(null) })
  }

  const previous = earlier.at(-1)
  return {
    dashboard,
    change(next) {
      setEarlier([...earlier, dashboard])
      write(next)
    },
    undo:
      previous &&
      (() => {
        setEarlier(earlier.slice(0, -1))
        write(previous)
      }),
  }
}
