import type { DashboardEntry } from '@shared/contract/dashboards'
import type { Dashboard } from '@shared/dashboard/dashboard-schema'
import { Copy, Ellipsis, Pencil, Trash2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { useNavigate } from '../app/navigation'
import { Dialog } from '../ui/dialog'
import { IconButton } from '../ui/icon-button'
import { Menu, MenuItem } from '../ui/menu'
import { TextField } from '../ui/text-field'
import { NewDashboardDialog } from './new-dashboard-dialog'

interface Props {
  entry: DashboardEntry
  /** Absent where its file is invalid. */
  dashboard?: Dashboard
  onChange?: (dashboard: Dashboard) => void
}

export function DashboardMenu({ entry, dashboard, onChange }: Props): ReactNode {
  const [asking, setAsking] = useState<'title' | 'copy' | 'delete' | null>(null)
  const onClose = (): void => setAsking(null)
  return (
    <>
      <Menu trigger={<IconButton icon={Ellipsis} label="Edit dashboard" />}>
        {dashboard && (
          <>
            <MenuItem icon={Pencil} onSelect={() => setAsking('title')}>
              Title and description…
            </MenuItem>
            <MenuItem icon={Copy} onSelect={() => setAsking('copy')}>
              Duplicate…
            </MenuItem>
          </>
        )}
        {entry.revision !== null && (
          <MenuItem icon={Trash2} onSelect={() => setAsking('delete')}>
            Delete…
          </MenuItem>
        )}
      </Menu>
      {asking === 'title' && dashboard && onChange && <TitleDialog {...{ dashboard, onChange, onClose }} />}
      {asking === 'copy' && dashboard && (
        <NewDashboardDialog from={{ ...dashboard, title: `${dashboard.title} copy` }} onClose={onClose} />
      )}
      {asking === 'delete' && <DeleteDialog entry={entry} onClose={onClose} />}
    </>
  )
}

function TitleDialog({
  dashboard,
  onChange,
  onClose,
}: Required<Omit<Props, 'entry'>> & { onClose: () => void }): ReactNode {
  const [title, setTitle] = useState(dashboard.title)
  const [description, setDescription] = useState(dashboard.description ?? '')
  function onSubmit(): void {
    onChange({ ...dashboard, title: title.trim(), description: description.trim() || undefined })
    onClose()
  }
  return (
    <Dialog
      title="Title and description"
      description="Its file keeps its name, so commands that use it go on working."
      submit={{ label: 'Save', disabled: !title.trim(), onSubmit }}
      onClose={onClose}
    >
      <TextField label="Title" value={title} onChange={setTitle} />
      <TextField label="Description" className="mt-3" value={description} onChange={setDescription} />
    </Dialog>
  )
}

function DeleteDialog({
  entry: { name, file },
  onClose,
}: {
  entry: DashboardEntry
  onClose: () => void
}): ReactNode {
  const navigate = useNavigate()
  const { mutateAsync, isPending: busy, error } = useAction('dashboards.delete', { inlineError: true })
  // The screen, and this dialog with it, may be gone before the answer comes.
  const onSubmit = (): void =>
    void mutateAsync({ name }).then(
      () => navigate({ screen: 'overview' }),
      () => null,
    )
  return (
    <Dialog
      title="Delete this dashboard?"
      description="Its file is deleted for good. The tables stay."
      submit={{ label: 'Delete', danger: true, busy, error, onSubmit }}
      onClose={onClose}
    >
      <p className="font-mono text-xs wrap-anywhere">{file}</p>
    </Dialog>
  )
}
