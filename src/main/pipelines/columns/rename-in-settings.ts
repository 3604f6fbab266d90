import { isRecord } from '../../system/is-record'
import { tableKey, type TableNode } from '../definition/pipeline'
import type { Binder } from './binder'
import { type Place, type Settings } from './place'
import { renameInExpression } from './rename-in-sql'
import { type Inputs, type Shape, unchanged } from './shape'

/** Rewrites a table's keys, partitions, `incremental` and `changes`. `entry` is as pipeline.yaml has it. */
export async function renameInSettings(
  binder: Binder,
  place: Place,
  entry: Settings,
  { node, own, inputs }: { node: TableNode; own: Shape; inputs: Inputs },
): Promise<void> {
  place.followKeys(entry, ['keys', 'partition_by'], own)
  const { changes, incremental } = entry
  place.followKeys(changes, ['keys', 'order_by'], own)
  if (isRecord(changes) && typeof changes.delete_when === 'string')
    changes.delete_when = await renameInExpression(binder, place, changes.delete_when, own)
  if (!isRecord(incremental) || !node.spec.incremental) return
  const { time, output_time: given } = node.spec.incremental
  const output = place.follow(given ?? time, own)
  incremental.time = place.follow(time, ...node.timedInputs.flatMap((input) => inputs.get(input) ?? []))
  if (given !== undefined || output !== incremental.time) incremental.output_time = output
}

/** `expectation` is as pipeline.yaml has it. */
export async function renameInExpectation(
  binder: Binder,
  place: Place,
  expectation: Settings,
  { node, own, inputs }: { node: TableNode; own: Shape; inputs: Inputs },
): Promise<void> {
  const shapeOf = (table: unknown): Shape =>
    typeof table !== 'string' || tableKey(table) === tableKey(node.name)
      ? own
      : (inputs.get(tableKey(table)) ?? unchanged([]))
  const { check, input, references } = expectation
  if (typeof check === 'string')
    expectation.check = await renameInExpression(binder, place, check, shapeOf(input))
  place.followKeys(expectation, ['unique'], own)
  if (!isRecord(references)) return
  const target = { to: references.to ?? references.columns }
  place.followKeys(target, ['to'], shapeOf(references.table))
  place.followKeys(references, ['columns'], own)
  if (references.to !== undefined || JSON.stringify(target.to) !== JSON.stringify(references.columns))
    references.to = target.to
}
