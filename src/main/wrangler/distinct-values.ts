import type { DistinctValues } from '@shared/contract/wrangler'
import type { Connection } from '../duckdb/connection'
import { literal } from '../duckdb/quote'
import { asText } from './operations/text-sql'

/** A column's values, or with a delimiter its labels, as the text by which steps match them. */
export async function distinctValues(
  connection: Connection,
  select: string,
  { column, delimiter, limit }: { column: string; delimiter?: string; limit: number },
): Promise<DistinctValues> {
  const text = asText(column)
  const value = delimiter
    ? `unnest(list_distinct([nullif(trim(part, ' '), '') FOR part IN string_split(${text}, ${literal(delimiter)})]))`
    : text
  const found = await connection.tuples<[string, bigint]>(`
    SELECT value, count(*) FROM (SELECT ${value} AS value FROM (${select}\n))
    WHERE value IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${limit + 1}`)
  return {
    values: found.slice(0, limit).map(([each, rows]) => ({ value: each, rows: Number(rows) })),
    more: found.length > limit,
  }
}
