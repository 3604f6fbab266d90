import { type ReactNode, useState } from 'react'
import { useChannel } from '../app/channel'
import { useCommand } from '../app/commands'
import { ConvertDialog } from './convert-dialog'
import { droppedNotebooks } from './dropped-notebooks'

/** Answers the Convert command, and notebooks that are dropped on the window. */
export function Converter(): ReactNode {
  const [files, setFiles] = useState<File[] | null>(null)
  useCommand('convert-notebooks', () => setFiles((current) => current ?? []))
  useChannel(droppedNotebooks, (dropped) => setFiles((current) => withFiles(current ?? [], dropped)))
  const add = (chosen: File[]): void => setFiles(withFiles(files ?? [], chosen))
  return (
    files && <ConvertDialog files={files} onAdd={add} onChange={setFiles} onClose={() => setFiles(null)} />
  )
}

const LAYERS = ['bronze', 'silver', 'gold']
const stage = ({ name }: File): number =>
  /^\d/.test(name) ? -1 : LAYERS.findLastIndex((layer) => name.toLowerCase().includes(layer))

/** New files come last, in the order that their names suggest. One of the same name takes its old place. */
function withFiles(files: File[], added: File[]): File[] {
  const sorted = [...added].sort(
    (a, b) => stage(a) - stage(b) || a.name.localeCompare(b.name, 'en', { numeric: true }),
  )
  // Fabric gives every notebook's file the same name.
  const key = (file: File): string => (file.name.startsWith('notebook-content.') ? `${file.size}` : file.name)
  return [...new Map([...files, ...sorted].map((file) => [key(file), file])).values()]
}
