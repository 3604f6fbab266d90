import type { Column } from '@shared/columns'
import { TarnError } from '@shared/errors'
import { internalName } from '@shared/internal-names'
import { scanSql } from '../../delta/read/scan'
import { filesMatching } from '../../delta/read/skip-files'
import { totalLiveRows } from '../../delta/stats'
import type { DataFile, Snapshot } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { identifier, identifiers } from '../../duckdb/quote'
import type { TableNode } from '../definition/pipeline'
import { KeySet, whereSql } from './key-set'
import { isWhole, type Plan } from './plan'
import type { Slice } from './slice'

/** A change to a table's files: those to take out, and a SELECT of the rows to put in. */
export interface TableEdit {
  remove: readonly DataFile[]
  write: string
  /** How many of those rows are only carried over from the removed files. */
  carried: number
}

const FILE_COLUMN = internalName('file')

/** Fits newly computed `rows` into the table, rewriting as few of its files as the plan allows. */
export async function editTable(
  connection: Connection,
  node: TableNode,
  plan: Plan,
  table: Snapshot | null,
  rows: string,
): Promise<TableEdit> {
  const { write, keys } = node.spec
  if (write === 'merge') await refuseRepeatedKeys(connection, node, rows)
  if (!table || isWhole(plan)) {
    const merges = table && plan.kind === 'whole' && write === 'merge'
    return merges
      ? mergeOnKeys(connection, table, keys, rows)
      : { remove: table?.files ?? [], write: rows, carried: 0 }
  }
  const slice = plan.kind === 'slice' ? plan.slice : null
  // Rows that agree in the keys are all in the slice, or all outside it, if the keys include its columns.
  if (write === 'merge' && !slice?.columns.every((column) => keys.includes(column)))
    await refuseStoredKeys(connection, node, table, slice, rows)
  return slice ? replaceSlice(connection, table, slice, rows) : { remove: [], write: rows, carried: 0 }
}

/** A SELECT of all the rows that the table has after the edit. */
export async function rowsAfter(
  connection: Connection,
  table: Snapshot | null,
  edit: TableEdit,
): Promise<string> {
  const removed = new Set(edit.remove)
  const files = table?.files.filter((file) => !removed.has(file)) ?? []
  if (!table || files.length === 0) return edit.write
  return `(${edit.write}) UNION ALL BY NAME (${await scanSql(connection, table, { files })})`
}

/** The same change, made by writing every file anew. */
export async function rewritingAll(
  connection: Connection,
  table: Snapshot,
  edit: TableEdit,
): Promise<TableEdit> {
  const untouched = totalLiveRows(table.files) - totalLiveRows(edit.remove)
  return {
    remove: table.files,
    write: await rowsAfter(connection, table, edit),
    carried: edit.carried + untouched,
  }
}

async function replaceSlice(
  connection: Connection,
  table: Snapshot,
  slice: Slice,
  rows: string,
): Promise<TableEdit> {
  const files = await slice.candidates(table)
  const stored = await scanSql(connection, table, { files, fileColumn: FILE_COLUMN })
  const replaced = new Map(
    files.length === 0
      ? []
      : await connection.tuples<[string, number]>(
          `SELECT ${FILE_COLUMN}, count(*)::DOUBLE FROM (${slice.inside(stored)}) GROUP BY 1`,
        ),
  )
  const remove = files.filter(({ path }) => replaced.has(path))
  const carried = totalLiveRows(remove) - [...replaced.values()].reduce((sum, count) => sum + count, 0)
  if (remove.length === 0) return { remove, write: rows, carried }
  const outside = slice.outside(await scanSql(connection, table, { files: remove }))
  return { remove, write: `(${outside}) UNION ALL BY NAME (${rows})`, carried }
}

/** Keeps each file whose rows are all still right. A key that the SELECT no longer gives is deleted. */
async function mergeOnKeys(
  connection: Connection,
  table: Snapshot,
  keys: string[],
  rows: string,
): Promise<TableEdit> {
  const stored = await scanSql(connection, table, { fileColumn: FILE_COLUMN })
  const outdated = await connection.tuples<[string]>(`
    SELECT DISTINCT ${FILE_COLUMN} FROM (${stored}) AS stored
    ANTI JOIN (${rows}) AS fresh ON ${sameValues(table.columns.map(({ name }) => name))}`)
  const paths = new Set(outdated.flat())
  const kept = await scanSql(connection, table, {
    files: table.files.filter((file) => !paths.has(file.path)),
  })
  return {
    remove: table.files.filter((file) => paths.has(file.path)),
    write: `SELECT * FROM (${rows}) AS fresh ANTI JOIN (${kept}) AS stored ON ${sameValues(keys)}`,
    carried: 0,
  }
}

function refuseRepeatedKeys(connection: Connection, node: TableNode, rows: string): Promise<void> {
  const keys = identifiers(node.spec.keys)
  return refuseAny(connection, node, `SELECT ${keys} FROM (${rows}) GROUP BY ${keys} HAVING count(*) > 1`)
}

/** A new row must not repeat the key of a stored row that stays. */
async function refuseStoredKeys(
  connection: Connection,
  node: TableNode,
  table: Snapshot,
  slice: Slice | null,
  rows: string,
): Promise<void> {
  const { keys } = node.spec
  const columns = keys.flatMap((key): Column | [] => table.columns.find(({ name }) => name === key) ?? [])
  const fresh = await KeySet.of(
    connection,
    'fresh_keys',
    columns,
    `SELECT ${identifiers(keys)} FROM (${rows})`,
  )
  const files = fresh.size > 0 ? await filesMatching(connection, table, fresh.range(), table.files) : []
  if (files.length === 0) return
  const stored = fresh.matching(whereSql(await scanSql(connection, table, { files }), fresh.range()))
  await refuseAny(connection, node, slice ? slice.outside(stored) : stored)
}

async function refuseAny(
  connection: Connection,
  { name, spec, query }: TableNode,
  repeated: string,
): Promise<void> {
  const texts = spec.keys.map((key) => `CAST(${identifier(key)} AS VARCHAR)`)
  const [values] = await connection.tuples<(string | null)[]>(
    `SELECT ${texts.join(', ')} FROM (${repeated}) LIMIT 1`,
  )
  if (!values) return
  const key = values.map((value, index) => `${spec.keys[index]} = ${value ?? 'null'}`).join(', ')
  throw new TarnError(`${name} is merged on its keys, but several rows have ${key}.`, {
    file: query.file,
    hint: 'Group or de-duplicate in the SQL, or add a column to the keys.',
  })
}

function sameValues(columns: readonly string[]): string {
  return columns
    .map((name) => `stored.${identifier(name)} IS NOT DISTINCT FROM fresh.${identifier(name)}`)
    .join(' AND ')
}
