import { TarnError } from '@shared/errors'
import type { Connection } from '../duckdb/connection'
import { fileListLiteral } from '../duckdb/quote'
import { nativePath } from '../system/long-paths'
import { allFields } from './schema'
import type { Field, Snapshot } from './types'

export function columnMappingMode({ protocol, configuration }: Snapshot): 'none' | 'name' | 'id' {
  const supported = protocol.minReaderVersion === 2 || protocol.readerFeatures?.includes('columnMapping')
  const mode = supported ? (configuration['delta.columnMapping.mode']?.toLowerCase() ?? 'none') : 'none'
  if (mode === 'none' || mode === 'name' || mode === 'id') return mode
  throw new TarnError(`This table uses the column mapping mode ${mode}, which Tarn cannot read.`)
}

/** A field's name in partition values and statistics, and in data files unless they are mapped by id. */
export function physicalName(snapshot: Snapshot, field: Field): string {
  if (columnMappingMode(snapshot) === 'none') return field.name
  const name = field.metadata['delta.columnMapping.physicalName']
  if (typeof name === 'string') return name
  throw new TarnError(`This table maps its columns, but the log gives no physical name for ${field.name}.`)
}

/** Neighbouring files, from `start` up to `end`, that call each field by the same name. */
export interface FileRun {
  start: number
  end: number
  nameOf: (field: Field) => string
}

/** Splits files into runs. There is only one, unless fields are mapped by id and the files differ. */
export async function fileRuns(
  connection: Connection,
  snapshot: Snapshot,
  paths: readonly string[],
): Promise<FileRun[]> {
  if (columnMappingMode(snapshot) !== 'id') {
    return [{ start: 0, end: paths.length, nameOf: (field) => physicalName(snapshot, field) }]
  }
  const namesByFile = new Map(
    await connection.tuples<[string, string]>(`
      SELECT file_name, json_group_object(field_id, name) FROM parquet_schema(${fileListLiteral(paths)})
      WHERE field_id IS NOT NULL GROUP BY file_name`),
  )
  const runs: (FileRun & { json: string })[] = []
  for (const [index, file] of paths.entries()) {
    const json = namesByFile.get(nativePath(file))
    if (!json) throw new TarnError(`This table maps its columns by id, but ${file} has no field ids.`)
    const last = runs.at(-1)
    if (last?.json === json) last.end++
    else runs.push({ start: index, end: index + 1, json, nameOf: namesById(json) })
  }
  return runs
}

/** Names in these files that no field has any longer. Only a table with structs needs them. */
export async function droppedNames(
  connection: Connection,
  snapshot: Snapshot,
  paths: readonly string[],
  nameOf: FileRun['nameOf'],
): Promise<string[]> {
  const fields = allFields(snapshot.schema)
  if (columnMappingMode(snapshot) === 'none' || fields.length === snapshot.columns.length) return []
  const current = new Set(fields.map((field) => nameOf(field).toLowerCase()))
  const stored = await connection.tuples<[string]>(
    `SELECT DISTINCT lower(name) FROM parquet_schema(${fileListLiteral(paths)}) ORDER BY 1`,
  )
  return stored.flat().filter((name) => !current.has(name))
}

function namesById(json: string): FileRun['nameOf'] {
  const names = JSON.parse(json) as Record<string, string>
  return ({ metadata }) => {
    const id = String(metadata['delta.columnMapping.id'])
    return names[id] ?? `absent field ${id}`
  }
}
