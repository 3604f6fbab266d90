import type { QueryResult } from '@shared/contract/sql'
import { sqlWords } from '../../duckdb/sql-words'
import { addTable } from '../../pipelines/definition/add-table'
import { QueryHistory } from '../sql/query-history'
import type { WorkspaceState } from '../workspace-state'
import type { Handlers } from './handler'

export const sqlHandlers: Handlers<'sql'> = {
  'sql.run': async ({ id, sql }, { workspace, signal }) => {
    const { lakehouse } = workspace
    const history = historyOf(workspace)
    const started = Date.now()
    const onProgress = (fraction: number): void => workspace.emit({ type: 'query-progress', id, fraction })
    let result: QueryResult | undefined
    try {
      const {
        columns,
        rowCount,
        warnings = [],
      } = await lakehouse.withQuery(sql, { signal, onProgress }, (connection, relation) =>
        lakehouse.results.keep(id, connection, relation.sql, relation),
      )
      result = { id, columns, rows: rowCount ?? 0, durationMs: Date.now() - started, warnings }
      return result
    } finally {
      const query = { sql: sql.trim(), ranAt: new Date(started).toISOString(), rows: result?.rows ?? null }
      // A history that cannot be read says so when it is opened, and should not cost the user a result.
      await history.add(query).catch(() => undefined)
    }
  },

  'sql.words': (_, { workspace, signal }) =>
    workspace.lakehouse.database.withConnection({ signal }, sqlWords),

  'sql.history': (_, { workspace }) => historyOf(workspace).list(),

  'sql.clearHistory': async (_, { workspace }) => {
    await historyOf(workspace).clear()
    return null
  },

  'sql.saveAsTable': async (table, { workspace, signal }) => {
    const { lakehouse } = workspace
    // Binds the query, so that a fault in it is told now and not by the first run.
    await lakehouse.withQuery(table.sql, { signal }, () => Promise.resolve())
    const saved = await addTable(lakehouse.engine, table)
    workspace.emit({ type: 'pipelines-changed' })
    return saved
  },
}

function historyOf({ options, lakehouse }: WorkspaceState): QueryHistory {
  return new QueryHistory(options.dataFolder, lakehouse.root)
}
