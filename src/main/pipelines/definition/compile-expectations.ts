import { TarnError } from '@shared/errors'
import { describeExpectation } from '@shared/pipeline/describe-expectation'
import type { Expectation } from '@shared/pipeline/table-schema'
import type { ParsedSelect } from '../../duckdb/parse-select'
import type { SyntaxNode } from '../../duckdb/syntax-tree'
import type { Place, TableCheck } from './pipeline'

/** Checks that the SQL is one condition on its own row, and gives its tree. `subject` begins the message. */
export async function parseCondition(
  parse: (sql: string) => Promise<ParsedSelect>,
  condition: string,
  subject: string,
  place: Place,
): Promise<SyntaxNode> {
  const attempt = async (sql: string): Promise<SyntaxNode> => {
    const parsed = await parse(sql).catch((error: unknown) => {
      throw new TarnError((error as Error).message, place)
    })
    if (parsed.tables.length === 0 && !parsed.readsFiles) return parsed.tree
    throw new TarnError(`${subject} reads a table, but may look only at its own row.`, {
      ...place,
      hint: 'Join that table in the SELECT, and check the joined column.',
    })
  }
  // Parsed bare and then in brackets, so that it can neither close a bracket nor add a clause.
  await attempt(`SELECT 1 WHERE ${condition}`)
  return attempt(`SELECT (${condition}\n)`)
}

/** Null for an expectation on single rows. */
export function tableCheck(expectation: Expectation, place: Place): TableCheck | null {
  const { name, action, unique, references, min_rows: rows } = expectation
  const common = { name, action, place, check: expectation.description ?? describeExpectation(expectation) }
  if (unique) return { ...common, rule: { kind: 'unique', columns: unique } }
  if (rows !== undefined) return { ...common, rule: { kind: 'min_rows', rows } }
  if (!references) return null
  const { table, columns, to = columns } = references
  return { ...common, rule: { kind: 'references', table, columns, to } }
}
