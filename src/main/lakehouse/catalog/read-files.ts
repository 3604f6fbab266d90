import type { Column } from '@shared/columns'
import { TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import { internalName } from '@shared/internal-names'
import type { Connection } from '../../duckdb/connection'
import type { Database } from '../../duckdb/database'
import { fileListLiteral, identifier, listLiteral } from '../../duckdb/quote'
import { widenedSql } from '../../duckdb/widened'
import { inexactColumns, nanosecondsMessage, type RawFile, typedCopy, wideDecimalMessage } from '../../ingest'
import { nativePath } from '../../system/long-paths'
import { isDated } from './file-names'
import type { FoundTable } from './find-tables'
import { partitionColumns } from './hive-partitions'

/** A table of plain files, ready to query. */
export interface FileTable {
  sql: string
  columns: Column[]
  partitionColumns: string[]
  rows: number
  rejected: { rows: number; sql: string } | null
  /** What its rows leave out of the files. */
  warnings: string[]
  scratchFiles: string[]
}

const SOURCE_PATH = '_source_path'
const PARQUET_PATH = internalName('file')

/** Parquet is read where it lies. Anything else goes through the pipelines' reader, into a typed copy. */
export async function readFiles(database: Database, table: FoundTable, files: RawFile[]): Promise<FileTable> {
  if (files.length === 0) throw new TarnError('Its files are gone.', { file: table.path })
  const isInPlace = table.format === 'parquet' && !files.some((file) => /\.(gz|zst|zip)$/i.test(file.path))
  const copy = isInPlace ? null : await typedCopy(database, files)
  const paths = files.map((file) => file.path)
  const absolutePaths = files.map((file) => file.absolute)
  const stored =
    copy?.sql ??
    `FROM read_parquet(${fileListLiteral(absolutePaths)}, union_by_name = true, hive_partitioning = false,
      filename = '${PARQUET_PATH}')`
  const [pathColumn, pathValues] = copy
    ? [SOURCE_PATH, paths]
    : [PARQUET_PATH, absolutePaths.map((file) => nativePath(file))]
  const fileNumber = `list_position(${listLiteral(pathValues)}, ${pathColumn})`

  async function describe(connection: Connection): Promise<FileTable> {
    const inexact = copy ? [] : await inexactColumns(connection, absolutePaths)
    const [wide = [], cut = []] = ['wide-decimal', 'nanoseconds'].map((kind) => [
      ...new Set(inexact.filter(({ fault }) => fault === kind).map(({ name }) => name)),
    ])
    const isLeftOut = (name: string): boolean =>
      name === pathColumn || wide.some((other) => other.toLowerCase() === name.toLowerCase())
    const own = (await connection.columns(stored)).filter(({ name }) => !isLeftOut(name))
    const isNew = (name: string): boolean =>
      !own.some((column) => column.name.toLowerCase() === name.toLowerCase())
    const partitions = table.isDataset ? await partitionColumns(connection, table.path, paths) : []
    const mixed = copy ? [] : await namesOfMixedType(connection, absolutePaths)
    const selected = [
      ...own.map((column) => plainColumn(column, mixed.includes(column.name.toLowerCase()))),
      ...partitions
        .filter(({ name }) => isNew(name))
        .map(({ name, values }) => `${values}[${fileNumber}] AS ${identifier(name)}`),
    ]
    // A name that someone gave a file or a dated folder may be all that tells its rows apart.
    const pathsMatter = table.isDataset
      ? table.folder?.folders.some(({ path }) => isDated(path))
      : table.folder
    if ((pathsMatter && isNew(SOURCE_PATH)) || selected.length === 0) {
      selected.push(copy ? SOURCE_PATH : `${listLiteral(paths)}[${fileNumber}] AS ${SOURCE_PATH}`)
    }
    const sql = `SELECT ${selected.join(', ')} FROM (${stored})`
    const rejected = copy && { rows: await connection.count(copy.rejectedSql), sql: copy.rejectedSql }
    return {
      sql,
      columns: await connection.columns(sql),
      partitionColumns: partitions.map(({ name }) => name),
      rows: await connection.count(stored),
      rejected,
      warnings: [
        ...(rejected?.rows ? [await rejectedWarning(connection, table, rejected)] : []),
        ...wide.map((name) => `${table.path}: ${wideDecimalMessage(name)} It is left out.`),
        ...cut.map((name) => `${table.path}: ${nanosecondsMessage(name)}`),
        ...(copy?.warnings ?? []),
      ],
      scratchFiles: copy?.files ?? [],
    }
  }

  return database.withConnection({}, describe).catch((cause: unknown) => {
    const [message = ''] = (cause instanceof Error ? cause.message : String(cause)).split('\n')
    const file = files.find(({ absolute }) => message.includes(absolute))
    const reason = message.replace(/^[\w ]*Error: /, '').replace(/[.!]?$/, '.')
    throw new TarnError(
      `The file cannot be read: ${file ? reason.replaceAll(file.absolute, file.path) : reason}`,
      { file: file?.path ?? table.path, hint: 'Mend it or move it away.' },
      { cause },
    )
  })
}

async function rejectedWarning(
  connection: Connection,
  table: FoundTable,
  { rows, sql }: NonNullable<FileTable['rejected']>,
): Promise<string> {
  const [[file, line, reason] = []] = await connection.tuples<[string, number | null, string]>(
    `SELECT file, line::DOUBLE, reason FROM (${sql}) LIMIT 1`,
  )
  const place = [file === table.path ? '' : ` in ${file}`, line ? ` on line ${line}` : ''].join('')
  const first = rows > 1 ? `, the first${place}` : place
  return `${table.path}: ${plural(rows, 'row')} rejected and left out${place && first}. ${reason}`
}

async function namesOfMixedType(connection: Connection, files: string[]): Promise<string[]> {
  if (files.length < 2) return []
  const names = await connection.tuples<[string]>(`
    SELECT lower(name) FROM parquet_schema(${fileListLiteral(files)}) GROUP BY 1 HAVING count(DISTINCT duckdb_type) > 1`)
  return names.flat()
}

/** Instants become plain timestamps in UTC, as they are in Delta tables. */
function plainColumn({ name, type }: Column, isMixed: boolean): string {
  const column = identifier(name)
  const value = isMixed ? widenedSql(column) : column
  return `${value}${type === 'TIMESTAMP WITH TIME ZONE' ? '::TIMESTAMP' : ''} AS ${column}`
}
