import { isTemporal } from '@shared/columns'
import { TarnError } from '@shared/errors'
import { filesOverlapping, scanSql, timeFilterSql } from '../../delta/read/scan'
import type { DataFile, Snapshot, TimeFilter } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { identifier, identifiers } from '../../duckdb/quote'
import type { TableNode } from '../definition/pipeline'
import type { Plan } from './plan-table'

/** A change to a table's files: those to take out, and a SELECT of the rows to put in. */
export interface TableEdit {
  remove: readonly DataFile[]
  write: string
  /** How many of those rows are only carried over from the removed files. */
  carried: number
}

const FILE_COLUMN = '__tarn_file'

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
  if (plan.kind === 'append') return { remove: [], write: rows, carried: 0 }
  if (table && plan.kind === 'ranges') {
    if (write === 'merge' && !keys.includes(plan.output.column))
      await refuseMovedKeys(connection, node, table, plan.output, rows)
    return replaceRanges(connection, table, plan.output, rows)
  }
  if (table && plan.kind === 'recompute' && write === 'merge')
    return mergeOnKeys(connection, table, keys, rows)
  return { remove: table?.files ?? [], write: rows, carried: 0 }
}

async function replaceRanges(
  connection: Connection,
  table: Snapshot,
  time: TimeFilter,
  rows: string,
): Promise<TableEdit> {
  const remove = filesOverlapping(table, time)
  if (remove.length === 0) return { remove, write: rows, carried: 0 }
  const outside = `SELECT * FROM (${await scanSql(connection, table, { files: remove })}) WHERE NOT (${timeFilterSql(time)})`
  return {
    remove,
    write: `(${rows}) UNION ALL BY NAME (${outside})`,
    carried: await connection.count(outside),
  }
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

async function refuseRepeatedKeys(connection: Connection, node: TableNode, rows: string): Promise<void> {
  const keys = identifiers(node.spec.keys)
  const key = await firstKey(
    connection,
    node,
    `SELECT ${keys} FROM (${rows}) GROUP BY ${keys} HAVING count(*) > 1`,
  )
  if (key === undefined) return
  throw new TarnError(`${node.name} is merged on its keys, but several rows have ${key}.`, {
    file: node.query.file,
    hint: 'Group or de-duplicate in the SQL, or add a column to the keys.',
  })
}

/** A key that is also stored outside the recomputed ranges would be doubled. */
async function refuseMovedKeys(
  connection: Connection,
  node: TableNode,
  table: Snapshot,
  time: TimeFilter,
  rows: string,
): Promise<void> {
  const { files, hasNull } = await keyReach(connection, table, node.spec.keys, rows)
  if (files.length === 0) return
  const outside = `SELECT * FROM (${await scanSql(connection, table, { files })}) WHERE NOT (${timeFilterSql(time)})`
  // Plain equality lets DuckDB skip row groups by their statistics, but never matches a null.
  const operator = hasNull ? undefined : '='
  const key = await firstKey(
    connection,
    node,
    `SELECT * FROM (${outside}) AS stored SEMI JOIN (${rows}) AS fresh ON ${sameValues(node.spec.keys, operator)}`,
  )
  if (key === undefined) return
  throw new TarnError(
    `${node.name} already has ${key} at another ${time.column}, so it cannot be updated by time range.`,
    {
      file: node.query.file,
      hint: `Add ${time.column} to the keys, or remove the table's incremental setting.`,
    },
  )
}

/** The files that could hold the keys of `rows`. A date or time among the keys rules out most of a long history. */
async function keyReach(
  connection: Connection,
  table: Snapshot,
  keys: readonly string[],
  rows: string,
): Promise<{ files: readonly DataFile[]; hasNull: boolean }> {
  const column = table.columns.find(({ name, kind }) => keys.includes(name) && isTemporal(kind))?.name
  const anyNull = `count(*) FILTER (${keys.map((key) => `${identifier(key)} IS NULL`).join(' OR ')}) > 0`
  const bounds = ['min', 'max'].map((side) =>
    column ? `epoch_ms(TRY_CAST(${side}(${identifier(column)}) AS TIMESTAMP))` : 'NULL',
  )
  const [[hasNull = true, from, to] = []] = await connection.tuples<[boolean, bigint | null, bigint | null]>(
    `SELECT ${anyNull}, ${bounds.join(', ')} FROM (${rows})`,
  )
  if (!column || typeof from !== 'bigint' || typeof to !== 'bigint') return { files: table.files, hasNull }
  // A millisecond to spare on each side, for the microseconds that were cut.
  const ranges = [{ from: Number(from) - 1, to: Number(to) + 2 }]
  return { files: filesOverlapping(table, { column, ranges, nulls: hasNull }), hasNull }
}

function firstKey(
  connection: Connection,
  { spec: { keys } }: TableNode,
  select: string,
): Promise<string | undefined> {
  const texts = keys.map((key) => `CAST(${identifier(key)} AS VARCHAR)`)
  return connection
    .tuples<(string | null)[]>(`SELECT ${texts.join(', ')} FROM (${select}) LIMIT 1`)
    .then(([values]) => values?.map((value, index) => `${keys[index]} = ${value ?? 'null'}`).join(', '))
}

function sameValues(columns: readonly string[], operator = 'IS NOT DISTINCT FROM'): string {
  return columns
    .map((name) => `stored.${identifier(name)} ${operator} fresh.${identifier(name)}`)
    .join(' AND ')
}
