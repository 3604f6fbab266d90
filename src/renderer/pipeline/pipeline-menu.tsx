import type { PipelineSummary } from '@shared/contract/pipelines'
import { Ellipsis, Eraser, History, Pencil, Plus, Trash2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useNavigate } from '../app/navigation'
import { useRunner } from '../runs/use-runner'
import { IconButton } from '../ui/icon-button'
import { Menu, MenuItem, MenuSeparator } from '../ui/menu'
import { DeleteDialog } from './delete-dialog'
import { EraseDialog } from './erase-dialog'
import { RenameDialog } from './rename-dialog'

export function PipelineMenu({ pipeline }: { pipeline: PipelineSummary }): ReactNode {
  const navigate = useNavigate()
  const [asking, setAsking] = useState<'rename' | 'erase' | 'delete' | null>(null)
  const { isRunning } = useRunner()
  const close = (): void => setAsking(null)
  return (
    <>
      <Menu trigger={<IconButton icon={Ellipsis} label="Edit pipeline" />}>
        <MenuItem icon={Plus} onSelect={() => navigate({ screen: 'definition', pipeline: pipeline.name })}>
          Add SQL table
        </MenuItem>
        <MenuItem
          icon={History}
          onSelect={() => navigate({ screen: 'definition', pipeline: pipeline.name, isFeed: true })}
        >
          Add table from a change feed
        </MenuItem>
        <MenuItem icon={Pencil} onSelect={() => setAsking('rename')}>
          Rename…
        </MenuItem>
        <MenuSeparator />
        <MenuItem icon={Eraser} disabled={isRunning} onSelect={() => setAsking('erase')}>
          Erase tables…
        </MenuItem>
        <MenuItem icon={Trash2} onSelect={() => setAsking('delete')}>
          Delete…
        </MenuItem>
      </Menu>
      {asking === 'rename' && <RenameDialog pipeline={pipeline} onClose={close} />}
      {asking === 'erase' && <EraseDialog pipeline={pipeline} onClose={close} />}
      {asking === 'delete' && <DeleteDialog pipeline={pipeline} onClose={close} />}
    </>
  )
}
