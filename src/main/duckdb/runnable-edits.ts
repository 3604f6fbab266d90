import path from 'node:path'
import { TarnError } from '@shared/errors'
import { sqlTokens } from '@shared/sql-tokens'
import { resolveInside } from '../system/paths'
import { asOfEdits } from './asof-edits'
import type { Connection } from './connection'
import { variantCastEdits } from './json-depth'
import type { ParsedSelect } from './parse-select'
import { escapePattern, identifier, literal } from './quote'
import type { FileReference } from './select-references'
import type { SqlEdit } from './sql-edits'
import { sqlError } from './sql-error'

/** The edits that any user's SELECT needs before it can be the body of a view on the folder `root`, and one's `own`. */
export async function runnableEdits(
  root: string,
  connection: Connection,
  { sql, tree, files }: ParsedSelect,
  own: readonly SqlEdit[] = [],
): Promise<SqlEdit[]> {
  const paths = await Promise.all(files.map((file) => anchorPath(root, sql, file)))
  const others = [...paths, ...(await variantCastEdits(connection, { sql, tree })), ...own]
  const edits = [...(await asOfEdits(connection, { sql, tree }, others)), ...others]
  if (tree.node?.from_table?.type !== 'SHOW_REF') return edits
  // DESCRIBE, SUMMARIZE and SHOW can be nested only in brackets.
  return [{ start: 0, end: 0, text: 'FROM (' }, ...edits, { start: sql.length, end: sql.length, text: '\n)' }]
}

/** DuckDB checks a relative path against the process's folder, even with `file_search_path` set. */
async function anchorPath(
  root: string,
  sql: string,
  { path: written, isBare, token, line, column }: FileReference,
): Promise<SqlEdit> {
  if (/^[a-z][a-z\d+]+:\/\//i.test(written)) {
    const hint = 'Tarn works offline. Copy the files into the folder, and give their path from there.'
    throw new TarnError(`${written} is outside the open folder.`, { line, column, hint })
  }
  await resolveInside(root, written).catch((error: unknown) => {
    throw sqlError(error, { line, column })
  })
  const anchored = path.isAbsolute(written) ? written : `${escapePattern(root)}/${written}`
  // DuckDB names a file's table after it, but not once the escaped root has made the path a pattern.
  const [stem] = path.basename(written).split('.')
  const alias = isBare && stem && escapePattern(written) === written ? ` AS ${identifier(stem)}` : ''
  // DESCRIBE and its kin take a bare name, but neither an alias nor the function that may replace it.
  const before = sqlTokens(sql).findLast(({ end }) => end <= token.start)?.text ?? ''
  const from = /^(describe|desc|summarize|show)$/i.test(before) ? 'FROM ' : ''
  return { start: token.start, end: token.end, text: from + literal(anchored) + alias }
}
