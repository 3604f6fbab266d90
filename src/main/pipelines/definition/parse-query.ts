import { TarnError } from '@shared/errors'
import { asOfJoins } from '../../duckdb/asof-edits'
import type { Connection } from '../../duckdb/connection'
import { type ParsedSelect, parseSelect } from '../../duckdb/parse-select'
import { runnableEdits } from '../../duckdb/runnable-edits'
import { applyEdits } from '../../duckdb/sql-edits'

/** Checks a pipeline's SELECT, and makes its paths lead into the folder `root`. */
export async function parseQuery(root: string, connection: Connection, sql: string): Promise<ParsedSelect> {
  const parsed = await parseSelect(connection, sql)
  const pinned = parsed.tables.find(({ at }) => at)
  if (pinned) {
    throw new TarnError(`A pipeline cannot read an earlier version of ${pinned.name}.`, {
      line: pinned.line,
      hint: 'Its tables must follow from the files as they are now. Remove AT, or export that version and read the file.',
    })
  }
  const [listing] = parsed.listings
  if (listing) throw new TarnError('A pipeline cannot use SHOW TABLES.', { line: listing.line })
  const runnable = applyEdits(parsed.sql, await runnableEdits(root, connection, parsed))
  // Parts of the tree are run too, to find the groups that changed, so its ASOF joins must be the mended ones.
  const { tree } = asOfJoins(parsed.tree).length > 0 ? await parseSelect(connection, runnable) : parsed
  return { ...parsed, tree, sql: runnable }
}
