import { TarnError } from '@shared/errors'
import type { Connection } from './connection'
import { restoreJoinPlaces } from './join-places'
import { literal } from './quote'
import { findReferences, type References } from './select-references'
import { sparkHint } from './spark-hint'
import { placeAt, withoutTerminator } from './sql-text'
import type { SyntaxNode } from './syntax-tree'

export interface ParsedSelect extends References {
  /** The statement without its semicolon, ready to be nested. */
  sql: string
  /** Whether it reads files by path, whose changes no table version tells of. */
  readsFiles: boolean
  tree: SyntaxNode
}

type Serialized =
  | { error: false; statements: SyntaxNode[] }
  | { error: true; error_type: string; error_message: string; position?: string }

/** Checks that `sql` is one read-only SELECT, and finds what it reads. Errors carry a line and a column. */
export async function parseSelect(connection: Connection, sql: string): Promise<ParsedSelect> {
  const tree = await parseStatement(connection, sql)
  // Only the mending of ASOF joins needs them.
  if (/\basof\b/i.test(sql)) restoreJoinPlaces(sql, tree)
  const references = findReferences(sql, tree)
  return { ...references, sql: withoutTerminator(sql), readsFiles: references.files.length > 0, tree }
}

async function parseStatement(connection: Connection, sql: string): Promise<SyntaxNode> {
  if (sql.includes('\0')) throw new TarnError('The SQL holds a NUL character.', { hint: 'Save it as UTF-8.' })
  const result = JSON.parse(
    await connection.value<string>(`SELECT json_serialize_sql(${literal(sql)})`),
  ) as Serialized
  if (result.error && result.error_type === 'parser') {
    // The parser alone counts in characters.
    const offset = [...sql].slice(0, Number(result.position ?? 0)).join('').length
    throw new TarnError(`The SQL has a ${result.error_message.replace(/^(?!syntax error)/, 'fault: ')}.`, {
      ...placeAt(sql, offset),
      hint: sparkHint(sql, offset),
    })
  }
  if (result.error) {
    throw new TarnError('Only a SELECT can run here: SQL in Tarn never changes data.', {
      hint: /\bpivot\b/i.test(sql)
        ? 'A PIVOT must list its values, as in ON year IN (2024, 2025).'
        : undefined,
    })
  }
  const [statement, ...others] = result.statements
  if (!statement || others.length > 0) {
    throw new TarnError(
      `Expected one SELECT, but found ${statement ? result.statements.length : 'no'} statements.`,
    )
  }
  return statement
}
