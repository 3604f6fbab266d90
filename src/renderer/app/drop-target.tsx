import { TarnError } from '@shared/errors'
import { FileUp, FolderOpen } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { bridge } from '../api/bridge'
import { useAction } from '../api/use-action'
import { offerNotebooks } from '../convert/dropped-notebooks'
import { EmptyState } from '../ui/empty-state'
import { toastError } from '../ui/toast-store'
import { useWindowEvent } from './use-window-event'

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false
const refuse = (message: string, hint: string): void => toastError(new TarnError(message, { hint }))

/** Opens a folder that is dropped anywhere on the window, and hands a file to `onFile`. */
export function DropTarget({ onFile }: { onFile?: (file: File) => void }): ReactNode {
  const [isOver, setIsOver] = useState(false)
  const open = useAction('folder.open')

  function openFolder(folder: File): void {
    const path = bridge.pathOf(folder)
    if (path) open.mutate({ path })
    else refuse('A browser cannot tell where a dropped folder is.', 'Choose Open folder and type its path.')
  }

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
    const files = Array.from(event.dataTransfer?.files ?? [])
    const [file, another] = files
    if (!file) return
    event.preventDefault()
    const item = Array.from(event.dataTransfer?.items ?? []).find(({ kind }) => kind === 'file')
    if (item?.webkitGetAsEntry()?.isDirectory) openFolder(file)
    else if (!onFile)
      refuse(`${file.name} is a file.`, 'Open a folder first, then drop the file to import it.')
    else if (offerNotebooks(files)) return
    else if (another)
      refuse('Import takes one file.', 'Import the first, then put the others in the folder that it gets.')
    else onFile(file)
  })

  return (
    isOver && (
      <div className="pointer-events-none fixed inset-2 z-60 rounded-xl border-2 border-dashed border-accent bg-surface/95">
        <EmptyState
          icon={onFile ? FileUp : FolderOpen}
          title={onFile ? 'Drop a file to import it, or a folder to open it' : 'Drop a folder to open it'}
        >
          {onFile && 'Spark notebooks become a pipeline.'}
        </EmptyState>
      </div>
    )
  )
}
