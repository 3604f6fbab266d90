import path from 'node:path'
import { TarnError } from '@shared/errors'
import type { Database } from '../../../duckdb/database'
import { InferredType } from './csv-types'
import { csvReading } from './csv-reading'
import type { FilePlaces } from './file-places'
import { jsonReading } from './json-reading'
import { type Read, type ReadContext, type Reading, storedNames } from './model'
import { parquetReading } from './parquet-reading'
import { textReading } from './text-reading'

const readings = new Map<string, (context: ReadContext) => Promise<Reading>>([
  ['csv', csvReading],
  ['json', jsonReading],
  ['parquet', parquetReading],
  ['text', textReading],
])

/** A source for a notebook's read, and for each of Spark's columns where in that source its values are. */
export async function proposeSource(
  database: Database,
  places: FilePlaces,
  read: Read,
  signal: AbortSignal,
): Promise<object> {
  if (read.format && !readings.has(read.format)) throw unreadable(read.format)
  const { globs, files, partitions } = await places.find(read)
  const extension = /\.(\w+)(\.gz)?$/.exec(files[0]?.path.toLowerCase() ?? '')?.[1] ?? 'parquet'
  const format = read.format ?? extension.replace(/^(jsonl|ndjson)$/, 'json')
  const reading = readings.get(format)
  if (!reading) throw unreadable(format)

  const schema = read.schema?.filter(({ name }) => !partitions.has(name)) ?? null
  const { columns, settings, notes } = await database.withConnection({ signal }, (connection) =>
    reading({ files, options: read.options, schema, connection, signal }),
  )
  const names = storedNames(columns.map(({ name }) => name))
  const declared = columns.flatMap(({ stored }, at) => {
    if (!stored) return []
    const { header, ...column } = stored
    return [[names[at], header && header !== names[at] ? { ...column, aliases: [header] } : column] as const]
  })
  return {
    name: nameFor(read.paths),
    format,
    notes,
    source: {
      files: globs.length === 1 ? globs[0] : globs,
      ...settings,
      columns: Object.fromEntries(declared) as object,
    },
    columns: [
      ...columns.map(({ stored, ...column }, at) => ({
        ...column,
        ...(stored && { stored: names[at], storedType: stored.type }),
      })),
      ...[...partitions].map(([name, values]) => ({ name, type: partitionType(name, values), folder: name })),
    ],
  }
}

function unreadable(format: string): TarnError {
  return new TarnError(`A read in the format ${format} cannot be converted.`, {
    hint: 'Tarn converts CSV, JSON, Parquet and text.',
  })
}

function partitionType(name: string, values: string[]): string {
  if (values.some((value) => value.includes('%')))
    throw new TarnError(
      `The folders of the partition column ${name} have escaped characters, which cannot be converted.`,
    )
  const inferred = new InferredType()
  for (const value of values) if (value !== '__HIVE_DEFAULT_PARTITION__') inferred.add(value)
  return /^(int|bigint|double|date)$/.test(inferred.type) ? inferred.type : 'string'
}

/** The last part that all the paths share and that is no pattern, without its extension. */
function nameFor(paths: string[]): string {
  const [first = [], ...others] = paths.map((each) => each.split('/'))
  const isShared = (part: string, at: number): boolean => others.every((other) => other[at] === part)
  const part = first.findLast((each, at) => each && !/[*?[{]/.test(each) && isShared(each, at)) ?? 'files'
  return path.posix.parse(part.replace(/\.gz$/i, '')).name.toLowerCase()
}
