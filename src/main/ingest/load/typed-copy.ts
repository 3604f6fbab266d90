import { rm } from 'node:fs/promises'
import { sourceSchema } from '@shared/pipeline/source-schema'
import type { Database } from '../../duckdb/database'
import { fileListLiteral, identifiers, literal } from '../../duckdb/quote'
import { mergeExtraColumns } from '../columns/extra-columns'
import { type Survey, surveyValues } from '../columns/survey'
import type { RawFile } from '../model'
import { planBatches } from './batches'
import { stageRows, withReader } from './fallbacks'
import type { StagedRows } from './typed-rows'

export interface TypedCopy {
  /** A SELECT of the files' own columns and `_source_path`, in file order. */
  sql: string
  /** A SELECT of `file`, `line`, `text` and `reason`. */
  rejectedSql: string
  /** In the scratch folder, for the caller to remove. */
  files: string[]
}

const spec = sourceSchema.parse({ files: '**', extra_columns: true })

/** Reads raw files as a source with no declared columns would, into Parquet in the scratch folder. */
export async function typedCopy(database: Database, files: readonly RawFile[]): Promise<TypedCopy> {
  // Closing the database is what stops the work, as many requests may be waiting for it.
  const options = { database, source: { name: '', spec }, signal: new AbortController().signal }
  const batches = await planBatches(
    files.map((file) => ({ file, start: 0, rowsBefore: 0 })),
    options.source,
  )
  const found: Survey[][] = []
  for (const batch of batches) {
    found.push(
      await withReader(options, batch, (context, reader) => surveyValues(context, reader, batch.parts)),
    )
  }
  const extras = mergeExtraColumns(found.flat().flatMap((survey) => survey.extras ?? [])).map(
    ({ name, type }) => ({ name, type: type ?? 'string' }),
  )
  const columns = identifiers([...extras.map(({ name }) => name), '_source_path'])

  const copies = batches.map((batch, index) => ({
    batch,
    surveys: found[index],
    rows: database.scratchFile('.parquet'),
    rejects: database.scratchFile('.parquet'),
  }))
  const written = copies.flatMap(({ rows, rejects }) => [rows, rejects])
  try {
    for (const { batch, surveys, rows, rejects } of copies) {
      await withReader(options, batch, async (context, reader) => {
        const request = { parts: batch.parts, extras, surveys, loadDate: new Date().toISOString() }
        const { loaded, rejected } = (await stageRows(context, reader, request)) as StagedRows
        await context.connection.run(`
          COPY (SELECT ${columns} FROM (${loaded})) TO ${literal(rows)} (FORMAT parquet);
          COPY (${rejected}) TO ${literal(rejects)} (FORMAT parquet)`)
      })
    }
  } catch (error) {
    await Promise.all(written.map((file) => rm(file, { force: true })))
    throw error
  }
  const read = (kind: 'rows' | 'rejects'): string =>
    `SELECT * FROM read_parquet(${fileListLiteral(copies.map((copy) => copy[kind]))}, hive_partitioning = false)`
  return { sql: read('rows'), rejectedSql: read('rejects'), files: written }
}
