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
export function addTable(
  engine: Engine,
  { pipeline, name, sql, layer, description, write, keys }: NewTable,
): Promise<AddedDefinition> {
  return addDefinition(engine, {
    pipeline,
    section: 'tables',
    name,
    settings: {
      description,
      layer,
      write: write === 'overwrite' ? undefined : write,
      keys: keys?.length ? keys : undefined,
    },
    files: { [`${name}.sql`]: `${sql.trim()}\n` },
  })
}
