import { FilePlus2 } from 'lucide-react'
import { type ComponentProps, type ReactNode, useRef } from 'react'
import { Channel } from '../app/channel'
import { Button } from '../ui/button'
import { useSourceNames } from './sources'
import type { Picked } from './staging'

/** The files that any picker is given. */
export const pickedFiles = new Channel<Picked>()

/** A button that opens the system's file chooser. */
export function FilePicker({
  source,
  ...button
}: { source?: string } & ComponentProps<typeof Button>): ReactNode {
  const input = useRef<HTMLInputElement>(null)
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          const items = Array.from(target.files ?? [], (file) => ({ file }))
          if (items.length > 0) pickedFiles.send({ items, source })
          // So that the same file can be chosen again after a failure.
          target.value = ''
        }}
      />
    </>
  )
}

/** Shows only for a table that is loaded from files. */
export function AddFilesButton({ table }: { table: string }): ReactNode {
  if (!useSourceNames().includes(table)) return null
  return (
    <FilePicker source={table} icon={FilePlus2} title={`Copy files in, and load them into ${table}`}>
      Add files
    </FilePicker>
  )
}
