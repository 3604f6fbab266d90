import { grainMs } from '@shared/grain'
import type { Snapshot } from '../../delta/types'
import { type ClockUse, clockUse } from '../analysis/stability'
import type { TableNode } from '../definition/pipeline'
import type { InputTable } from '../input-table'
import { type OwnedTable, rebuildReason } from '../owned-table'
import { changedInputs, type InputProgress } from './input-progress'
import { readsFiles } from './resolve-inputs'

/** The UTC day on which a table that reads today's date was last computed, counted from 1970. */
const COMPUTED_ON = 'tarn:computed-on'

/** What is out of date, judged from the logs alone. `expired` is set where time alone may have changed the rows. */
export type Staleness = { rebuild: string } | { changed: InputProgress[]; expired: string | null } | null

export function staleness(node: TableNode, table: OwnedTable, inputs: readonly InputTable[]): Staleness {
  const reason = rebuildReason(table, node.definition)
  if (reason !== null || !table.snapshot) return { rebuild: reason ?? 'not built yet' }
  const changed = changedInputs(table.snapshot, inputs)
  const replaced = changed.find(({ input, lastRead }) => lastRead === null && input.snapshot)
  if (replaced) return { rebuild: `${replaced.input.name} was rebuilt` }
  const expired = expiry(clockOf(node, inputs), table.snapshot)
  return changed.length > 0 || expired || readsFiles(node) ? { changed, expired } : null
}

/** For the commit. Take it before the rows are computed, so that one across midnight is computed again. */
export function clockMarks(node: TableNode, inputs: readonly InputTable[]): Record<string, number> {
  return clockOf(node, inputs)?.isDateOnly ? { [COMPUTED_ON]: today() } : {}
}

function clockOf({ trees }: TableNode, inputs: readonly InputTable[]): ClockUse | null {
  return clockUse(
    trees,
    inputs.flatMap(({ columns }) => columns.map(({ name }) => name)),
  )
}

function expiry(clock: ClockUse | null, { transactions }: Snapshot): string | null {
  if (!clock) return null
  if (!clock.isDateOnly) return `${clock.call} reads the clock`
  return transactions.get(COMPUTED_ON) === today() ? null : `${clock.call} has moved on`
}

function today(): number {
  return Math.floor(Date.now() / grainMs.day)
}
