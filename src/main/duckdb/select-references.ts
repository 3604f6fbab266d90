import { TarnError } from '@shared/errors'
import { type SqlToken, sqlTokens } from '@shared/sql-tokens'
import { offsetOfByte, type Place, placeAt } from './sql-text'
import { type SyntaxNode, walk } from './syntax-tree'

/** `AT (VERSION => 3)`, from `start` to `end`. */
export interface AtClause {
  unit: 'VERSION' | 'TIMESTAMP'
  /** The SQL after the arrow. */
  value: string
  start: number
  end: number
}

export interface TableReference extends Place {
  name: string
  token: SqlToken
  hasAlias: boolean
  at: AtClause | null
}

export interface FileReference extends Place {
  /** A path or a pattern as written, or the text with which a computed one begins. */
  path: string
  /** Whether it stands in FROM by itself, with no function and no alias. */
  isBare?: boolean
  token: SqlToken
}

export interface References {
  tables: TableReference[]
  files: FileReference[]
  /** Each `SHOW TABLES`. */
  listings: (Place & { start: number; end: number })[]
}

// A list of what is allowed, because some table functions write files or change settings, and `glob` lists the
// names behind a link that leads out of the folder.
const FILE_FUNCTION = /^(read_(csv|json|ndjson|parquet|text|blob)\w*|parquet_\w+|sniff_csv)$/
const PURE_FUNCTION =
  /^(range|generate_series|unnest|repeat|json_each|json_tree|duckdb_(functions|keywords|types)|pg_timezone_names)$/
const FILE_NAME = /\/|\.(csv|tsv|json|jsonl|ndjson|parquet)(\.gz|\.zst)?$/i

/** Finds what a SELECT reads, and refuses what it may not. */
export function findReferences(sql: string, tree: SyntaxNode): References {
  const tokens = sqlTokens(sql)
  const found: References = { tables: [], files: [], listings: listings(sql, tokens) }

  function locate(node: SyntaxNode): { token: SqlToken; place: Place } {
    const start = offsetOfByte(sql, node.query_location ?? 0)
    const token = tokens.find(({ end }) => end > start) ?? { text: '', start, end: start }
    return { token, place: placeAt(sql, start) }
  }

  function addTable(node: SyntaxNode, name: string, isLocal: boolean): void {
    const { token, place } = locate(node)
    const isFile = !isLocal && !node.schema_name && FILE_NAME.test(name)
    if (node.at_clause && (isLocal || isFile || node.schema_name)) {
      throw new TarnError('AT applies only to a Delta table of this folder, by its bare name.', place)
    }
    const dotted = `${node.schema_name}.${name}`
    if (node.schema_name && !/^(main|temp)$/i.test(node.schema_name) && FILE_NAME.test(dotted)) {
      // DuckDB would take it for a file in the process's own folder.
      throw new TarnError(`Put a file's name in single quotes: '${dotted}'.`, place)
    }
    if (isFile) found.files.push({ path: name, isBare: !node.alias, token, ...place })
    else if (!isLocal) {
      const at = node.at_clause
        ? atClause(sql, tokens.slice(tokens.indexOf(token) + 1), node.at_clause)
        : null
      found.tables.push({ name, token, hasAlias: Boolean(node.alias), at, ...place })
    }
  }

  function addPaths(node: SyntaxNode | undefined, place: Place): void {
    const path = node?.class === 'CONSTANT' ? node.value?.value : undefined
    if (node && typeof path === 'string') {
      const constant = locate(node)
      found.files.push({ path, token: constant.token, ...constant.place })
    } else if (node?.function_name === 'list_value' && node.children?.length) {
      for (const item of node.children) addPaths(item, place)
    } else if (node?.function_name === '||' || node?.function_name === 'concat') {
      addPaths(node.children?.[0], place)
    } else {
      throw new TarnError('A path must begin with text in single quotes.', {
        ...place,
        hint: "Write 'Files/a.csv', a list of such paths, or 'Files/' || the rest.",
      })
    }
  }

  walk(tree, (node, commonTables) => {
    if (node.type === 'BASE_TABLE' && node.table_name) {
      addTable(node, node.table_name, !node.schema_name && commonTables.has(node.table_name.toLowerCase()))
    } else if (node.type === 'TABLE_FUNCTION') {
      const name = node.function?.function_name?.toLowerCase() ?? ''
      const { place } = locate(node)
      if (FILE_FUNCTION.test(name)) addPaths(node.function?.children?.[0], place)
      else if (!PURE_FUNCTION.test(name)) {
        throw new TarnError(
          `The table function ${name} is not available: SQL in Tarn only reads data.`,
          place,
        )
      }
    } else if (node.type === 'SHOW_REF' && !node.query) {
      if (
        found.listings.length === 0 ||
        !/^("tables"|__show_tables_expanded)$/i.test(node.table_name ?? '')
      ) {
        throw new TarnError('That cannot be shown here.', { hint: 'Try SHOW TABLES, or DESCRIBE a table.' })
      }
    }
  })
  return found
}

/** The tree does not say where the clause ends, so it is found among the tokens after the table's name. */
function atClause(sql: string, after: SqlToken[], { unit, expr }: SyntaxNode): AtClause {
  const clause = after.slice(after.findIndex(({ text }) => text === '=>') - 3)
  let depth = 0
  const close = clause.find(({ text }) => {
    if (text === '(') depth++
    return text === ')' && --depth === 0
  })
  const [keyword, , , arrow] = clause
  if (!keyword || !arrow || !close) throw new TarnError('Write the clause as AT (VERSION => 3).')
  walk(expr, (node) => {
    if (node.class === 'SUBQUERY')
      throw new TarnError('AT cannot hold a subquery.', placeAt(sql, keyword.start))
  })
  return {
    unit: unit === 'VERSION' ? 'VERSION' : 'TIMESTAMP',
    value: sql.slice(arrow.end, close.start),
    start: keyword.start,
    end: close.end,
  }
}

function listings(sql: string, tokens: SqlToken[]): References['listings'] {
  return tokens.flatMap(({ text, start }, index) => {
    if (!/^show$/i.test(text)) return []
    const last = tokens[index + (/^all$/i.test(tokens[index + 1]?.text ?? '') ? 2 : 1)]
    return last && /^tables$/i.test(last.text) ? [{ start, end: last.end, ...placeAt(sql, start) }] : []
  })
}
