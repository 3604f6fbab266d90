import type { SqlWords } from '@shared/contract/sql'
import type { Connection } from './connection'

/** What an editor needs to know of this DuckDB's language. */
export async function sqlWords(connection: Connection): Promise<SqlWords> {
  const list = async (sql: string): Promise<string[]> => (await connection.tuples<[string]>(sql)).flat()
  return {
    reserved: await list("SELECT keyword_name FROM duckdb_keywords() WHERE keyword_category <> 'unreserved'"),
    functions: await list(
      `SELECT DISTINCT function_name FROM duckdb_functions()
       WHERE function_type IN ('scalar', 'aggregate', 'macro', 'window')
         AND regexp_full_match(function_name, '[a-z][a-z0-9_]*') AND NOT regexp_matches(function_name, '^(icu|pg)_')
       ORDER BY ALL`,
    ),
  }
}
