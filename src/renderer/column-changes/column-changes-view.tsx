import type { ColumnChanges, ColumnUse } from '@shared/contract/column-changes'
import { plural } from '@shared/plural'
import type { ReactNode } from 'react'
import { Badge } from '../ui/badge'

interface Props {
  changes: ColumnChanges
  carries: boolean
  onCarries: (carries: boolean) => void
}

/** Whether carrying the renames through would rewrite anything. */
export function canCarry(changes: ColumnChanges | undefined): boolean {
  return changes?.uses.some(({ outcome }) => outcome === 'rewritten') ?? false
}

/** Names what uses the columns that a save would rename or drop. It shows nothing if nothing does. */
export function ColumnChangesView({ changes, carries, onCarries }: Props): ReactNode {
  const { columns, uses } = changes
  if (uses.length === 0) return null
  const used = columns.filter(({ name }) => uses.some((use) => use.columns.includes(name)))
  const summary = (used.length > 0 ? used : columns)
    .map(({ name, renamedTo }) => (renamedTo ? `renames ${name} to ${renamedTo}` : `drops ${name}`))
    .join(', ')
  const leftFirst = uses.toSorted((a, b) => Number(b.outcome === 'left') - Number(a.outcome === 'left'))
  return (
    <section
      aria-label="Uses of changed columns"
      className="col-span-full rounded-lg border border-warning/30 bg-warning/5"
    >
      <h2 className="px-3 py-2 font-medium wrap-anywhere">
        This {summary}, which affects {plural(uses.length, 'place')}.
      </h2>
      <ul
        tabIndex={0}
        className="max-h-44 divide-y overflow-y-auto border-t bg-raised px-3 last:rounded-b-lg"
      >
        {leftFirst.map((use, index) => (
          <Use key={index} use={use} carries={carries} />
        ))}
      </ul>
      {canCarry(changes) && (
        <label className="flex items-center gap-2 border-t px-3 py-2">
          <input type="checkbox" checked={carries} onChange={({ target }) => onCarries(target.checked)} />
          Carry the rename through
        </label>
      )}
    </section>
  )
}

function Use({
  use: { kind, name, outcome, obstacle },
  carries,
}: {
  use: ColumnUse
  carries: boolean
}): ReactNode {
  return (
    <li className="flex items-start gap-3 py-1.5">
      <div className="min-w-0 flex-1 wrap-anywhere">
        <span className="text-muted">{kind}</span> {name}
        {obstacle && <p className="text-xs text-muted">{obstacle}</p>}
      </div>
      {outcome === 'passed-on' ? (
        <Badge>Its columns change too</Badge>
      ) : outcome === 'rewritten' && carries ? (
        <Badge tone="accent">Will be updated</Badge>
      ) : (
        <Badge tone="warning">Left for you</Badge>
      )}
    </li>
  )
}
