import { mkdir, writeFile } from 'node:fs/promises'
import path from 'node:path'
import { TarnError } from '@shared/errors'
import { filesExist } from '../../delta/log/changes'
import { scanSql } from '../../delta/read/scan'
import type { Snapshot } from '../../delta/types'
import { exists } from '../../system/files'
import { digestOf } from '../../system/hash'
import { resolveInside } from '../../system/paths'
import type { Verdict } from '../analysis/declaration'
import type { TableNode } from '../definition/pipeline'
import type { InputTable } from '../input-table'
import { isAsRebuilt, rowsVersion } from '../owned-table'
import type { StepContext } from '../run/step-context'
import { analyseTable } from './analyse-table'
import { compareTable } from './compare-table'
import { lastRead } from './input-progress'
import { TableComputation } from './table-computation'

// Tarn 0.1.0 refreshed a table by its `incremental` setting, true or not. Where the SQL does not prove the setting,
// such a table is compared once with what its SELECT gives, and computed anew only if it differs.

/** The version of the last commit whose rows follow from the SQL alone. */
const PROVEN = 'tarn:proven'
/** Holds an empty file for each table that was found right, which spares comparing it at every run. */
const CONFIRMED_FOLDER = '.tarn/confirmed'

export const MAY_BE_WRONG = 'an earlier version of Tarn may have left wrong rows in it'

type Context = Pick<StepContext, 'database' | 'delta' | 'pipeline'> & { signal?: AbortSignal }

export function provenMarks(base: Snapshot | null): Record<string, number> {
  return { [PROVEN]: (base?.version ?? -1) + 1 }
}

/** What the SQL says of the setting on which the stored rows rest. Null where they are known to be right. */
export async function doubtAbout(
  { database, signal }: Omit<Context, 'delta' | 'pipeline'>,
  node: TableNode,
  table: Snapshot,
  inputs: readonly InputTable[],
): Promise<Exclude<Verdict, { kind: 'proven' }> | null> {
  const isProven = table.transactions.get(PROVEN) === rowsVersion(table) || isAsRebuilt(table)
  if (!node.spec.incremental || isProven || (await exists(await confirmation(database.root, table))))
    return null
  const analysis = await database.withConnection({ signal }, (connection) =>
    analyseTable(connection, database.root, node, inputs),
  )
  const verdict = analysis.verdict()
  return verdict?.kind === 'proven' ? null : verdict
}

/** Compares the stored rows with the SELECT over the versions that they were computed from, if those remain. */
export async function confirmRows(
  context: Context,
  node: TableNode,
  table: Snapshot,
  inputs: readonly InputTable[],
): Promise<'right' | 'wrong' | 'unknown'> {
  const { database, signal } = context
  const earlier = await Promise.all(inputs.map((input) => asLastRead(context, table, input)))
  if (!earlier.every((input) => input !== null)) return 'unknown'
  const difference = await database.withConnection({ signal }, (connection) =>
    compareTable(connection, new TableComputation(connection, context, node, earlier), table),
  )
  if (difference?.missing !== 0 || difference.extra !== 0) return 'wrong'
  const file = await confirmation(database.root, table)
  await mkdir(path.dirname(file), { recursive: true })
  await writeFile(file, '')
  return 'right'
}

async function asLastRead(
  { delta }: Context,
  table: Snapshot,
  input: InputTable,
): Promise<InputTable | null> {
  const version = lastRead(table, input)
  if (version === null) return null
  if (!input.snapshot || version >= rowsVersion(input.snapshot)) return input
  const snapshot = await delta.at(input.snapshot.directory, version).catch((error: unknown) => {
    if (error instanceof TarnError) return null
    throw error
  })
  if (!snapshot || !(await filesExist(snapshot, snapshot.files))) return null
  const scan: InputTable['scan'] = (connection, options) => scanSql(connection, snapshot, options)
  return { ...input, version, snapshot, columns: snapshot.columns, scan }
}

function confirmation(root: string, table: Snapshot): Promise<string> {
  return resolveInside(root, CONFIRMED_FOLDER, digestOf([table.tableId, rowsVersion(table)]))
}
