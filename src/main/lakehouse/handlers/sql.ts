import { sqlError } from '../../duckdb/sql-error'
import type { Handlers } from './handler'

export const sqlHandlers: Handlers<'sql'> = {
  'sql.run': async ({ id, sql }, { workspace, signal }) => {
    const { lakehouse } = workspace
    const started = performance.now()
    const onProgress = (fraction: number): void => workspace.emit({ type: 'query-progress', id, fraction })
    const { columns, rowCount } = await lakehouse
      .withQuery(sql, { signal, onProgress }, (connection, relation) =>
        lakehouse.results.keep(id, connection, relation.sql),
      )
      .catch((error: unknown) => {
        throw sqlError(error)
      })
    return { id, columns, rows: rowCount ?? 0, durationMs: Math.round(performance.now() - started) }
  },
}
