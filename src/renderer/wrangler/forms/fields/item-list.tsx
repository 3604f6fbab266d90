import clsx from 'clsx'
import { Plus, X } from 'lucide-react'
import { type ReactNode, useRef } from 'react'
import { flushSync } from 'react-dom'
import { Button } from '../../../ui/button'
import { IconButton } from '../../../ui/icon-button'

interface Props<Item> {
  /** What one item is called, such as "Condition". */
  noun: string
  items: Item[]
  /** Boxes an item, for those of several lines. */
  boxed?: boolean
  create: () => Item
  onChange: (items: Item[]) => void
  children: (item: Item, replace: (item: Item) => void, index: number) => ReactNode
}

/** One or more items, each with the same fields. */
export function ItemList<Item>({ noun, items, boxed, create, onChange, children }: Props<Item>): ReactNode {
  const add = useRef<HTMLButtonElement>(null)

  /** The focus goes to the last item, since the button that had it may be gone. */
  function resize(next: Item[]): void {
    flushSync(() => onChange(next))
    add.current?.previousElementSibling?.querySelector<HTMLElement>('select, input')?.focus()
    add.current?.scrollIntoView({ block: 'nearest' })
  }

  return (
    <div className="flex min-w-0 flex-col gap-1.5">
      {items.map((item, index) => (
        <div
          key={index}
          role="group"
          aria-label={`${noun} ${index + 1}`}
          className={clsx('flex gap-1', boxed ? 'items-start rounded-md border p-1.5' : 'items-end')}
        >
          <div className="flex min-w-0 flex-1 flex-col gap-1.5">
            {children(item, (next) => onChange(items.map((old, at) => (at === index ? next : old))), index)}
          </div>
          {items.length > 1 && (
            <IconButton
              icon={X}
              label={`Remove ${noun.toLowerCase()} ${index + 1}`}
              className="my-0.5"
              onClick={() => resize(items.filter((_, at) => at !== index))}
            />
          )}
        </div>
      ))}
      <Button
        ref={add}
        variant="ghost"
        icon={Plus}
        className="-my-1 self-start px-1! text-xs"
        onClick={() => resize([...items, create()])}
      >
        Add {noun.toLowerCase()}
      </Button>
    </div>
  )
}
