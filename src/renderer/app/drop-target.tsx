import { TarnError } from '@shared/errors'
import { FilePlus2, FileUp, FolderOpen } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { bridge } from '../api/bridge'
import { useAction } from '../api/use-action'
import { offerNotebooks } from '../convert/dropped-notebooks'
import type { Picked } from '../import/staging'
import { toastError } from '../ui/toast-store'
import { useWindowEvent } from './use-window-event'

interface Importing {
  /** An element whose `data-table` is one of these takes files for it. */
  sources: readonly string[]
  /** While the import dialog is open, a folder is imported rather than opened. */
  isOpen: boolean
  onDrop: (picked: Picked) => void
}

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false
const refuse = (message: string, hint: string): void => toastError(new TarnError(message, { hint }))

/** Takes what is dropped anywhere on the window. A lone folder is opened, unless it is dropped on a source. */
export function DropTarget({ importing }: { importing?: Importing }): ReactNode {
  const [over, setOver] = useState<{ zone: HTMLElement | undefined } | null>(null)
  const open = useAction('folder.open')

  function zoneOf({ target }: DragEvent): HTMLElement | undefined {
    const zone = target instanceof Element ? target.closest<HTMLElement>('[data-table]') : null
    return zone && importing?.sources.includes(zone.dataset.table ?? '') ? zone : undefined
  }

  function openFolder(folder: File): void {
    const path = bridge.pathOf(folder)
    if (path) open.mutate({ path })
    else refuse('A browser cannot tell where a dropped folder is.', 'Choose Open folder and type its path.')
  }

  useWindowEvent('dragover', (event) => {
    if (!carriesFiles(event)) return
    event.preventDefault()
    const zone = zoneOf(event)
    if (!over || over.zone !== zone) setOver({ zone })
  })
  useWindowEvent('dragleave', (event) => {
    if (!event.relatedTarget) setOver(null)
  })
  useWindowEvent('drop', (event) => {
    setOver(null)
    const items = droppedItems(event)
    const [first, another] = items
    if (!first) return
    event.preventDefault()
    const source = zoneOf(event)?.dataset.table
    const isForImport = importing && (source !== undefined || importing.isOpen || another)
    if (first.directory && !isForImport) openFolder(first.file)
    else if (!importing)
      refuse(`${first.file.name} is a file.`, 'Open a folder first, then drop the file to import it.')
    else if (!offerNotebooks(items.map(({ file }) => file))) importing.onDrop({ items, source })
  })

  if (!over) return null
  const source = over.zone?.dataset.table
  const box = over.zone?.getBoundingClientRect()
  const Icon = source ? FilePlus2 : importing ? FileUp : FolderOpen
  const [title, detail] = wording(source, importing)
  return (
    <div className="pointer-events-none fixed inset-0 z-60">
      <div
        className="absolute inset-0 rounded-md border-2 border-dashed border-accent bg-accent/10"
        style={box && { left: box.left, top: box.top, width: box.width, height: box.height }}
      />
      <div className="floating absolute inset-x-0 bottom-8 mx-auto flex w-fit items-center gap-3 px-4 py-3">
        <Icon className="size-5 text-accent" />
        <div>
          <p className="text-base font-semibold">{title}</p>
          {detail && <p className="text-muted">{detail}</p>}
        </div>
      </div>
    </div>
  )
}

function wording(
  source: string | undefined,
  importing: Importing | undefined,
): [title: string, detail?: string] {
  if (!importing) return ['Drop a folder to open it']
  if (source) return [`Drop files or a folder to add them to ${source}`]
  if (importing.isOpen) return ['Drop files or a folder to import them']
  return ['Drop files to import them, or a folder to open it', 'Spark notebooks become a pipeline.']
}

/** Must be read during the event, after which the browser forgets them. */
function droppedItems({ dataTransfer }: DragEvent): Picked['items'] {
  const items = Array.from(dataTransfer?.items ?? []).filter(({ kind }) => kind === 'file')
  return Array.from(dataTransfer?.files ?? [], (file, index) => {
    const entry = items[index]?.webkitGetAsEntry()
    return { file, directory: entry?.isDirectory ? (entry as FileSystemDirectoryEntry) : undefined }
  })
}
