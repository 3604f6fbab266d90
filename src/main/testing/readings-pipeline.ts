import { stringify } from 'yaml'
import type { Files } from './fixtures'

type TableSettings = { sql: string } & Record<string, unknown>

/** The files of a pipeline with these tables, each silver unless it says otherwise. */
export function pipelineFiles(name: string, tables: Record<string, TableSettings>, rest: object = {}): Files {
  const files: Files = {}
  const specs: Record<string, object> = {}
  for (const [table, { sql, ...settings }] of Object.entries(tables)) {
    files[`pipelines/${name}/${table}.sql`] = sql
    specs[table] = { layer: 'silver', ...settings }
  }
  return { ...files, [`pipelines/${name}/pipeline.yaml`]: stringify({ format: 1, ...rest, tables: specs }) }
}

/** The pipeline `p`, whose source `readings` loads `sensor, taken, value` from Files/. */
export function readingsPipeline(tables: Record<string, TableSettings>, rest: object = {}) {
  const columns = { sensor: { type: 'string' }, taken: { type: 'timestamp' }, value: { type: 'long' } }
  return pipelineFiles('p', tables, { sources: { readings: { files: 'Files/**', columns } }, ...rest })
}

export function readings(...rows: string[]) {
  return `sensor,taken,value\n${rows.map((row) => `${row}\n`).join('')}`
}
