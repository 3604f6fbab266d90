import { type SqlToken, sqlTokens } from '@shared/sql-tokens'
import { offsetOfByte, oneLine } from '../../duckdb/sql-text'
import { type SyntaxNode, walk } from '../../duckdb/syntax-tree'

/** `json-text` is parsed as JSON but given as text. `bytes` has no values to convert. */
export type FileKind = 'csv' | 'json' | 'json-text' | 'parquet' | 'bytes'

/** A place where SQL reads files: a call such as `read_csv('a.csv', header = true)`, or a bare path in FROM. */
export interface FileCall {
  kind: FileKind
  /** The function that is called, or that DuckDB calls for a bare path. */
  name: string
  /** SQL for one path or pattern, or for a list of them. */
  paths: string
  /** The SQL of each other argument, by its name in lower case. */
  options: Map<string, string>
  start: number
  end: number
}

const KINDS: [RegExp, FileKind][] = [
  [/^read_csv/, 'csv'],
  [/^read_(nd)?json_objects/, 'json-text'],
  [/^read_(nd)?json/, 'json'],
  [/^(read_parquet|parquet_scan)$/, 'parquet'],
  [/^(read_text|read_blob|parquet_|sniff_csv)/, 'bytes'],
]

/** The names for which DuckDB picks a function by itself. It allows a query string after the extension. */
const BARE: [RegExp, string][] = [
  [/\.parquet(\.gz|\.zst)?($|\?)/i, 'read_parquet'],
  [/\.(json|jsonl|ndjson)(\.gz|\.zst)?($|\?)/i, 'read_json'],
  [/\.[ct]sv(\.gz|\.zst)?($|\?)/i, 'read_csv'],
]

function lookUp<Value>(table: readonly [RegExp, Value][], name: string): Value | undefined {
  return table.find(([pattern]) => pattern.test(name))?.[1]
}

export function fileCalls(sql: string, tree: SyntaxNode): FileCall[] {
  const tokens = sqlTokens(sql)
  const calls = new Map<number, FileCall>()
  const tokensFrom = (node: SyntaxNode): SqlToken[] => {
    const start = offsetOfByte(sql, node.query_location ?? 0)
    return tokens.filter(({ end }) => end > start)
  }
  walk(tree, (node, commonTables) => {
    let call: FileCall | undefined
    if (node.type === 'TABLE_FUNCTION') {
      const name = node.function?.function_name?.toLowerCase() ?? ''
      const kind = lookUp(KINDS, name)
      call = kind && { kind, name, ...argumentsOf(tokensFrom(node)) }
    } else if (
      node.type === 'BASE_TABLE' &&
      node.table_name &&
      !commonTables.has(node.table_name.toLowerCase())
    ) {
      call = barePath(node, tokensFrom(node))
    }
    if (call) calls.set(call.start, call)
  })
  return [...calls.values()]
}

function barePath(
  { table_name: table = '', schema_name: schema }: SyntaxNode,
  [token]: SqlToken[],
): FileCall | undefined {
  const name = lookUp(BARE, table)
  if (!name || !token || schema) return undefined
  const kind = lookUp(KINDS, name) as FileKind
  return { kind, name, paths: token.text, options: new Map(), start: token.start, end: token.end }
}

/** The tree does not say where an argument ends, so they are found among the tokens from the function's name on. */
function argumentsOf(tokens: readonly SqlToken[]): Omit<FileCall, 'kind' | 'name'> {
  const found: SqlToken[][] = [[]]
  let [depth, end] = [0, 0]
  for (const token of tokens.slice(tokens.findIndex(({ text }) => text === '(') + 1)) {
    if (/^[([{]$/.test(token.text)) depth++
    end = token.end
    if (/^[)\]}]$/.test(token.text) && --depth < 0) break
    if (depth === 0 && token.text === ',') found.push([])
    else found.at(-1)?.push(token)
  }
  const [paths, ...named] = found.filter((own) => own.length > 0)
  const options = new Map(
    named.map((own) => [own[0]?.text.replaceAll('"', '').toLowerCase() ?? '', oneLine(own)]),
  )
  return { paths: oneLine(paths), options, start: tokens[0]?.start ?? 0, end }
}

/** The call again, with some options set. An undefined one is left out. */
export function callSql(
  { name, paths, options }: FileCall,
  changes: Record<string, string | undefined> = {},
): string {
  const kept = [...options].filter(([option]) => !(option in changes)).map(([, text]) => text)
  const set = Object.entries(changes).flatMap(([option, value]) =>
    value === undefined ? [] : `${option} = ${value}`,
  )
  return `${name}(${[paths, ...kept, ...set].join(', ')})`
}

/** One way to make a call, and what the user must be told of the values that it gives. */
export interface CallReading {
  sql: string
  warnings: string[]
}

export interface CheckedCall {
  /** With the types that keep the values. */
  exact: CallReading
  /** With DuckDB's own types, for SQL that needs those. */
  asDetected: CallReading
}
