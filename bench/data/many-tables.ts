import { randomUUID } from 'node:crypto'
import { mkdir, stat, writeFile } from 'node:fs/promises'
import path from 'node:path'
import { commitName } from '../../src/main/delta/log/delta-log'
import { literal } from '../../src/main/duckdb/quote'
import { query } from '../harness/duckdb'

export const FORMATS = ['delta', 'parquet', 'csv'] as const
export type Format = (typeof FORMATS)[number]

const ROWS_OF_FIRST = 100

/** Writes small tables, and gives the rows of each by its name. Names and columns differ, so none are merged. */
export async function writeTables(root: string, format: Format, count: number): Promise<Map<string, number>> {
  const letters = (index: number): string =>
    String(index).replace(/\d/g, (digit) => 'abcdefghij'.charAt(Number(digit)))
  const tables = new Map(
    Array.from({ length: count }, (_, index) => [`table_${letters(index)}`, ROWS_OF_FIRST + index]),
  )
  const copies: string[] = []
  for (const [name, rows] of tables) {
    const file =
      format === 'delta' ? path.join(root, name, 'part.parquet') : path.join(root, `${name}.${format}`)
    await mkdir(path.dirname(file), { recursive: true })
    copies.push(
      `COPY (SELECT range AS id, 'row ' || range AS ${name} FROM range(${rows})) TO ${literal(file)}`,
    )
  }
  await query(copies.join(';'))
  if (format === 'delta') for (const [name, rows] of tables) await writeLog(path.join(root, name), rows)
  return tables
}

async function writeLog(table: string, numRecords: number): Promise<void> {
  const fields = Object.entries({ id: 'long', [path.basename(table)]: 'string' }).map(([name, type]) => ({
    name,
    type,
    nullable: true,
    metadata: {},
  }))
  const schemaString = JSON.stringify({ type: 'struct', fields })
  const { size } = await stat(path.join(table, 'part.parquet'))
  const stats = JSON.stringify({ numRecords })
  const actions = [
    { protocol: { minReaderVersion: 1, minWriterVersion: 2 } },
    {
      metaData: {
        id: randomUUID(),
        format: { provider: 'parquet', options: {} },
        schemaString,
        partitionColumns: [],
        configuration: {},
      },
    },
    {
      add: { path: 'part.parquet', size, modificationTime: 0, dataChange: true, partitionValues: {}, stats },
    },
  ]
  await mkdir(path.join(table, '_delta_log'))
  await writeFile(
    path.join(table, '_delta_log', commitName(0)),
    actions.map((action) => JSON.stringify(action)).join('\n'),
  )
}
