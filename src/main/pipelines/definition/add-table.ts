import type { Layer } from '@shared/contract/tables'
import type { TableSpec } from '@shared/pipeline/table-schema'
import type { Engine } from '../engine'
import { addDefinition, type AddedDefinition } from './add-definition'

export interface NewTable extends Partial<Pick<TableSpec, 'write' | 'keys' | 'description'>> {
  pipeline: string
  name: string
  layer: Layer
  sql: string
}

/** Writes a SELECT as a table of a new or existing pipeline. It does not run it. */
export function addTable(engine: Engine, table: NewTable): Promise<AddedDefinition> {
  const { pipeline, name, sql } = table
  return addDefinition(engine, {
    pipeline,
    section: 'tables',
    name,
    settings: tableSettings(table),
    files: { [`${name}.sql`]: `${sql.trim()}\n` },
  })
}

/** A table's entry in pipeline.yaml, without the settings that are at their defaults. */
export function tableSettings({
  layer,
  description,
  write,
  keys,
}: Omit<NewTable, 'sql'>): Partial<TableSpec> {
  return {
    description,
    layer,
    write: write === 'overwrite' ? undefined : write,
    keys: keys?.length ? keys : undefined,
  }
}
