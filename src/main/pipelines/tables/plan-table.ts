import type { DeltaStore } from '../../delta/delta-store'
import type { DataFile, ScanOptions } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { tableKey, type TableNode } from '../definition/pipeline'
import type { InputTable } from '../input-table'
import { type OwnedTable, rebuildReason } from '../owned-table'
import { changedInputs, type InputProgress } from './input-progress'
import { isRowByRow } from './query-shape'
import { queriesOf, readsFiles } from './resolve-inputs'
import { type ChangedInput, touchedRanges, type TouchedRanges } from './touched-ranges'

/** How much of a table a run computes. Whichever is chosen, the table ends as a full run would leave it. */
export type Plan =
  /** Everything, and the tables below follow suit. */
  | { kind: 'rebuild'; reason: string }
  /** Everything, because the inputs changed. */
  | { kind: 'recompute' }
  | ({ kind: 'ranges' } & TouchedRanges)
  | { kind: 'append'; files: DataFile[] }

/** What is out of date, judged from the logs alone. */
export type Staleness = { rebuild: string } | { changed: InputProgress[] } | null

export function staleness(node: TableNode, table: OwnedTable, inputs: readonly InputTable[]): Staleness {
  const reason = rebuildReason(table, node.definition)
  if (reason !== null || !table.snapshot) return { rebuild: reason ?? 'not built yet' }
  const changed = changedInputs(table.snapshot, inputs)
  const replaced = changed.find(({ input, lastRead }) => lastRead === null && input.snapshot)
  if (replaced) return { rebuild: `${replaced.input.name} was rebuilt` }
  return changed.length > 0 || readsFiles(node) ? { changed } : null
}

/** The least work that takes in the changed inputs. */
export async function planChanges(
  connection: Connection,
  delta: DeltaStore,
  node: TableNode,
  progress: readonly InputProgress[],
): Promise<Plan> {
  const { incremental, write } = node.spec
  const everything: Plan = { kind: 'recompute' }
  if (readsFiles(node) || (!incremental && write !== 'append')) return everything

  const changed: ChangedInput[] = []
  for (const { input, lastRead } of progress) {
    const files = input.snapshot && lastRead !== null && (await delta.changes(input.snapshot, lastRead))
    if (!files) return everything
    changed.push({ input, ...files })
  }

  const [only] = changed
  const onlyGrew = node.inputs.length === 1 && only?.removed.length === 0
  if (write === 'append' && onlyGrew && (await isRowByRow(connection, queriesOf(node)))) {
    return { kind: 'append', files: only.added }
  }
  if (!incremental || !changed.every(({ input }) => isTimed(node, input))) return everything
  const ranges = await touchedRanges(connection, incremental, changed)
  return ranges ? { kind: 'ranges', ...ranges } : everything
}

/** The part of an input that the plan reads. */
export function scanOptions(plan: Plan, node: TableNode, input: InputTable): ScanOptions {
  if (plan.kind === 'append') return { files: plan.files }
  return plan.kind === 'ranges' && isTimed(node, input) ? { time: plan.input } : {}
}

function isTimed(node: TableNode, input: InputTable): boolean {
  return node.timedInputs.includes(tableKey(input.name))
}
