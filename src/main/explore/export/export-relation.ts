import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { DuckDBTypeId } from '@duckdb/node-api'
import type { FileFormat } from '@shared/contract/export'
import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import { remove } from '../../system/files'
import type { Relation } from '../relation'
import { guardFormulas } from './formula-guard'
import { jsonObject } from './json-text'
import { textTableLines } from './text-table'
import { planSheet } from './xlsx/plan-sheet'
import { zipWorkbook } from './xlsx/zip-workbook'

export type ExportFormat = FileFormat | 'table'

export interface ExportJob {
  connection: Connection
  relation: Pick<Relation, 'sql' | 'columns'>
  /** An unused path in the scratch folder: DuckDB may write nowhere else. Removed afterwards. */
  scratchFile: string
  /** Told of the work that follows the query, from 0 to 1. */
  onProgress?: (fraction: number) => void
}

type Bytes = AsyncIterable<Buffer>

/** Writes a one-column result as it is, a line for each row. */
const RAW_LINES = "FORMAT csv, HEADER false, QUOTE '', ESCAPE '', NEW_LINE '\\n'"

const writers: Record<ExportFormat, (job: ExportJob) => Bytes> = {
  async *table(job) {
    await copy(job, await textTableLines(job.connection, job.relation.sql, job.relation.columns), RAW_LINES)
    yield* createReadStream(job.scratchFile)
  },

  async *csv(job) {
    await copy(job, job.relation.sql, 'FORMAT csv, HEADER true')
    yield* createReadStream(job.scratchFile)
  },

  async *'spreadsheet-csv'(job) {
    await copy(job, guardFormulas(job.relation.sql, job.relation.columns), 'FORMAT csv, HEADER true')
    // Without a byte order mark, Excel reads UTF-8 in the machine's legacy code page.
    if (!(await isAscii(job.scratchFile))) yield Buffer.from('\uFEFF')
    yield* createReadStream(job.scratchFile)
  },

  async *xlsx(job) {
    const { start, rows } = await planSheet(job.connection, job.relation)
    await copy(job, rows, RAW_LINES)
    yield* zipWorkbook(start, job.scratchFile, job.onProgress)
  },

  async *json(job) {
    const columns = await job.connection.columnTypes(job.relation.sql)
    const row = jsonObject(columns.map((column) => ({ ...column, value: identifier(column.name) })))
    await copy(job, `SELECT ${row} || ',' FROM (${job.relation.sql}\n)`, RAW_LINES)
    const { size } = await stat(job.scratchFile)
    if (size === 0) {
      yield Buffer.from('[]\n')
      return
    }
    yield Buffer.from('[\n')
    yield* createReadStream(job.scratchFile, { end: size - ',\n'.length - 1 })
    yield Buffer.from('\n]\n')
  },

  async *parquet(job) {
    // DuckDB would write a 128-bit integer, which is what `sum` gives, as a rounded double.
    const columns = (await job.connection.columnTypes(job.relation.sql)).map(({ name, type }) =>
      type.typeId === DuckDBTypeId.HUGEINT || type.typeId === DuckDBTypeId.UHUGEINT
        ? `CAST(${identifier(name)} AS DECIMAL(38, 0)) AS ${identifier(name)}`
        : identifier(name),
    )
    await copy(job, `SELECT ${columns.join(', ')} FROM (${job.relation.sql}\n)`, 'FORMAT parquet')
    yield* createReadStream(job.scratchFile)
  },
}

/** The bytes of a relation in a format. None is given until the query has succeeded. */
export async function* exportRelation(job: ExportJob, format: ExportFormat): Bytes {
  try {
    yield* writers[format](job)
  } finally {
    await remove(job.scratchFile)
  }
}

async function isAscii(file: string): Promise<boolean> {
  for await (const text of createReadStream(file, 'latin1') as AsyncIterable<string>) {
    if (/[\x80-\xff]/.test(text)) return false
  }
  return true
}

function copy({ connection, scratchFile }: ExportJob, select: string, options: string): Promise<void> {
  return connection.run(`COPY (${select}\n) TO ${literal(scratchFile)} (${options})`)
}
