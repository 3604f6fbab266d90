import path from 'node:path'
import { type DuckDBType, DuckDBTypeId } from '@duckdb/node-api'
import { TarnError } from '@shared/errors'
import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import type { Action } from './actions'
import { parseActions, type Checkpoint, type DeltaLog } from './delta-log'
import { locate } from '../file-paths'
import { statsFromParsedSql } from './parsed-stats'
import { readParquetSql } from '../read/read-parquet'

/** A checkpoint's removes say nothing of the live files, and a stream leaves very many. */
const ACTION_COLUMNS = ['protocol', 'metaData', 'txn', 'add', 'sidecar']

/** The actions of a classic, multi-part or V2 checkpoint, with those of its sidecars. */
export async function readCheckpoint(
  connection: Connection,
  log: DeltaLog,
  { names }: Checkpoint,
): Promise<Action[]> {
  const parts: Action[][] = []
  for (const name of names) {
    parts.push(
      await (name.endsWith('.json') ? log.read(name) : readPart(connection, log, await log.resolve(name))),
    )
  }
  const sidecars = { root: log.root, directory: path.join(log.folder, '_sidecars') }
  for (const { sidecar } of parts.flat()) {
    if (!sidecar) continue
    // A sidecar is always in the table's own folder, even if its URI dates from before a copy.
    const file = await locate(sidecars, path.posix.basename(sidecar.path))
    parts.push(await readPart(connection, log, file))
  }
  return parts.flat()
}

async function readPart(connection: Connection, log: DeltaLog, file: string): Promise<Action[]> {
  const source = readParquetSql([file])
  const place = { file: log.label(file) }
  try {
    const columns = await connection.columnTypes(`SELECT * FROM ${source}`)
    const actions = columns.filter(({ name }) => ACTION_COLUMNS.includes(name))
    if (actions.length === 0 && columns.some(({ name }) => name === 'remove')) return []
    const members = actions.map(({ name, type }) => `${literal(name)}: ${actionSql(name, type)}`)
    // A test of one number lets DuckDB pass over the removes without decoding their rows.
    const hasDatedRemoves = columns.some(
      ({ name, type }) => name === 'remove' && type.toString().includes('deletionTimestamp'),
    )
    const rows = await connection.tuples<[string]>(`
      SELECT to_json({${members.join(', ')}}) FROM ${source}
      ${hasDatedRemoves ? 'WHERE remove.deletionTimestamp IS NULL' : ''}`)
    return await parseActions(rows.flat(), () => place)
  } catch (error) {
    if (error instanceof TarnError || !(error instanceof Error) || error.name === 'AbortError') throw error
    throw new TarnError(`This checkpoint cannot be read: ${error.message.split('\n')[0]}`, place, {
      cause: error,
    })
  }
}

/** Leaves out the typed copies of a file's statistics and partition values: JSON has no form for a NaN in them. */
function actionSql(name: string, type: DuckDBType): string {
  const action = identifier(name)
  if (name !== 'add') return action
  const has = (member: string): boolean =>
    type.typeId === DuckDBTypeId.STRUCT && type.entryNames.includes(member)
  const stats = [has('stats') ? `${action}.stats` : 'NULL']
  if (type.typeId === DuckDBTypeId.STRUCT && has('stats_parsed'))
    stats.push(statsFromParsedSql(`${action}.stats_parsed`, type.typeForEntry('stats_parsed')))
  const patch = `to_json({stats: coalesce(${stats.join(', ')}), stats_parsed: NULL, partitionValues_parsed: NULL})`
  return `CASE WHEN ${action} IS NOT NULL THEN json_merge_patch(to_json(${action}), ${patch}) END`
}
