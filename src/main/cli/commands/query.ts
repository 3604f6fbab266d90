import path from 'node:path'
import { pipeline } from 'node:stream/promises'
import { StringDecoder } from 'node:string_decoder'
import { TarnError } from '@shared/errors'
import { exportRelation, type ExportFormat } from '../../explore/export/export-relation'
import { writeExport } from '../../explore/export/write-export'
import { withFolder } from '../open-workspace'
import { printableLines } from '../printable'
import { note } from '../terminal'

export interface QueryOptions {
  format?: ExportFormat
  out?: string
  exact?: boolean
}

type Bytes = AsyncIterable<Buffer>

const fileFormats: Record<string, ExportFormat> = {
  '.csv': 'csv',
  '.json': 'json',
  '.parquet': 'parquet',
  '.xlsx': 'xlsx',
}

export async function query(
  folder: string,
  sql: string,
  options: QueryOptions,
  signal: AbortSignal,
): Promise<void> {
  const { out } = options
  const format = chooseFormat(options)
  await withFolder(folder, ({ lakehouse }) =>
    lakehouse.withQuery(sql, { signal }, async (connection, relation) => {
      const scratchFile = lakehouse.database.scratchFile('.export')
      const bytes = exportRelation({ connection, relation, scratchFile }, format)
      await (out === undefined ? writeToStdout(bytes, signal) : writeExport(bytes, out, signal))
      for (const warning of relation.warnings ?? []) note(`warning: ${warning}`)
    }),
  )
  if (out !== undefined) note(`Wrote ${out}`)
}

function chooseFormat({ format, out, exact }: QueryOptions): ExportFormat {
  if (out === undefined) return format ?? 'table'
  const fileFormat = fileFormats[path.extname(out).toLowerCase()]
  if (!fileFormat) {
    const hint = `End its name with one of ${Object.keys(fileFormats).join(', ')}.`
    throw new TarnError(`Tarn cannot tell what to write to ${out}.`, { hint, code: 'usage' })
  }
  if (format && format !== fileFormat) {
    throw new TarnError(`--format ${format} does not match ${out}.`, {
      hint: 'Leave out --format.',
      code: 'usage',
    })
  }
  // A file may be opened with a double click, where a pipe only reaches a program.
  return fileFormat === 'csv' && !exact ? 'spreadsheet-csv' : fileFormat
}

/** A pipe gets the exact bytes; a terminal gets control characters as escapes. */
function writeToStdout(bytes: Bytes, signal: AbortSignal): Promise<void> {
  return pipeline(process.stdout.isTTY ? defused(bytes) : bytes, process.stdout, { signal, end: false })
}

async function* defused(bytes: Bytes): AsyncIterable<string> {
  const decoder = new StringDecoder()
  for await (const chunk of bytes) yield printableLines(decoder.write(chunk))
}
