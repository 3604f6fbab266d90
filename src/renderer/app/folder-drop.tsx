import { TarnError } from '@shared/errors'
import { FolderOpen } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { bridge } from '../api/bridge'
import { useAction } from '../api/use-action'
import { EmptyState } from '../ui/empty-state'
import { toastError } from '../ui/toast-store'
import { useWindowEvent } from './use-window-event'

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false

/** Opens a folder that is dropped anywhere on the window. */
export function FolderDrop(): ReactNode {
  const [isOver, setIsOver] = useState(false)
  const open = useAction('folder.open')

  useWindowEvent('dragover', (event) => {
    if (!carriesFiles(event)) return
    event.preventDefault()
    setIsOver(true)
  })
  useWindowEvent('dragleave', (event) => {
    if (!event.relatedTarget) setIsOver(false)
  })
  useWindowEvent('drop', (event) => {
    setIsOver(false)
    const file = event.dataTransfer?.files[0]
    if (!file) return
    event.preventDefault()
    const path = bridge.pathOf(file)
    if (path) open.mutate({ path })
    else
      toastError(
        new TarnError('A browser cannot tell where a dropped folder is.', {
          hint: 'Choose Open folder and type its path.',
        }),
      )
  })

  return (
    isOver && (
      <div className="pointer-events-none fixed inset-2 z-50 rounded-xl border-2 border-dashed border-accent bg-surface/95">
        <EmptyState icon={FolderOpen} title="Drop a folder to open it" />
      </div>
    )
  )
}
