import { TarnError } from '@shared/errors'
import type { Connection } from './connection'
import { literal } from './quote'
import { lineAt, withoutTerminator } from './sql-text'
import { type SyntaxNode, walk } from './syntax-tree'

export interface TableReference {
  name: string
  line: number
}

export interface ParsedSelect {
  /** The statement without its semicolon, ready to be nested. */
  sql: string
  tables: TableReference[]
  /** Whether it reads files by path, whose changes no table version tells of. */
  readsFiles: boolean
  tree: SyntaxNode
}

type Serialized =
  | { error: false; statements: SyntaxNode[] }
  | { error: true; error_type: string; error_message: string; position?: string }

// A list of what is allowed, because some table functions write files or change settings.
const FILE_FUNCTION = /^(read_(csv|json|ndjson|parquet|text|blob)\w*|parquet_\w+|sniff_csv|glob)$/
const PURE_FUNCTION =
  /^(range|generate_series|unnest|repeat|json_each|json_tree|duckdb_(functions|keywords|types)|pg_timezone_names)$/

/** Checks that `sql` is one read-only SELECT, and finds what it reads. Errors carry a line. */
export async function parseSelect(connection: Connection, sql: string): Promise<ParsedSelect> {
  const tree = await parseStatement(connection, sql)
  const parsed: ParsedSelect = { sql: withoutTerminator(sql), tables: [], readsFiles: false, tree }
  const lineOf = (node: SyntaxNode): number => {
    const before = Buffer.from(sql).subarray(0, node.query_location).toString()
    return lineAt(before, before.length)
  }

  walk(tree, (node, commonTables) => {
    if (node.type === 'BASE_TABLE' && node.table_name) {
      const isLocal = !node.schema_name && commonTables.has(node.table_name.toLowerCase())
      if (!isLocal) parsed.tables.push({ name: node.table_name, line: lineOf(node) })
    } else if (node.type === 'TABLE_FUNCTION') {
      const name = node.function?.function_name?.toLowerCase() ?? ''
      if (FILE_FUNCTION.test(name)) parsed.readsFiles = true
      else if (!PURE_FUNCTION.test(name)) {
        throw new TarnError(`The table function ${name} is not available: SQL in Tarn only reads data.`, {
          line: lineOf(node),
        })
      }
    }
  })
  return parsed
}

async function parseStatement(connection: Connection, sql: string): Promise<SyntaxNode> {
  if (sql.includes('\0')) throw new TarnError('The SQL holds a NUL character.', { hint: 'Save it as UTF-8.' })
  const result = JSON.parse(
    await connection.value<string>(`SELECT json_serialize_sql(${literal(sql)})`),
  ) as Serialized
  if (result.error && result.error_type === 'parser') {
    const before = [...sql].slice(0, Number(result.position ?? 0)).join('')
    throw new TarnError(`The SQL has a ${result.error_message.replace(/^(?!syntax error)/, 'fault: ')}.`, {
      line: lineAt(before, before.length),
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
