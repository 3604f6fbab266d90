import { FilePlus2 } from 'lucide-react'
import { type ComponentProps, type ReactNode, useEffect, useEffectEvent, useRef } from 'react'
import { Button } from '../ui/button'
import { useSourceNames } from './sources'
import type { Picked } from './staging'

const picks = new EventTarget()

/** Hears of the files that any picker is given. */
export function usePickedFiles(handler: (picked: Picked) => void): void {
  const onPick = useEffectEvent(handler)
  useEffect(() => {
    const listener = (event: Event): void => onPick((event as CustomEvent<Picked>).detail)
    picks.addEventListener('pick', listener)
    return () => picks.removeEventListener('pick', listener)
  }, [])
}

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
          if (items.length > 0)
            picks.dispatchEvent(new CustomEvent<Picked>('pick', { detail: { items, source } }))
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
