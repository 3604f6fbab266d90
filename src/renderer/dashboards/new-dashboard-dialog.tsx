import type { DashboardEntry } from '@shared/contract/dashboards'
import type { Dashboard } from '@shared/dashboard/dashboard-schema'
import { useQueryClient } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { useCommand } from '../app/commands'
import { useNavigate } from '../app/navigation'
import { Dialog } from '../ui/dialog'
import { TextField } from '../ui/text-field'
import { DASHBOARDS_KEY } from './use-dashboard-editor'

export const EMPTY_DASHBOARD: Dashboard = { title: 'My dashboard', filters: [], tiles: [] }

export function NewDashboardCommand(): ReactNode {
  const [isOpen, setIsOpen] = useState(false)
  useCommand('new-dashboard', () => setIsOpen(true))
  return isOpen && <NewDashboardDialog onClose={() => setIsOpen(false)} />
}

/** Asks for a title, makes the file and opens it. */
export function NewDashboardDialog({
  from = EMPTY_DASHBOARD,
  onClose,
}: {
  from?: Dashboard
  onClose: () => void
}): ReactNode {
  const client = useQueryClient()
  const navigate = useNavigate()
  const [title, setTitle] = useState('')
  const { mutate, isPending: busy, error } = useAction('dashboards.create', { inlineError: true })

  function onSuccess(entry: DashboardEntry): void {
    client.setQueryData<DashboardEntry[]>(DASHBOARDS_KEY, (entries = []) => [
      ...entries.filter(({ name }) => name !== entry.name),
      entry,
    ])
    onClose()
    navigate({ screen: 'dashboard', name: entry.name })
  }
  const onSubmit = (): void =>
    mutate({ dashboard: { ...from, title: title.trim() || from.title } }, { onSuccess })

  return (
    <Dialog
      title="New dashboard"
      description="It is kept as a text file in this folder, under dashboards/."
      submit={{ label: 'Create', busy, error, onSubmit }}
      onClose={onClose}
    >
      <TextField label="Title" value={title} placeholder={from.title} onChange={setTitle} />
    </Dialog>
  )
}
