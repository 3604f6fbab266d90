/**
 * A column that some Parquet files store in a narrower type. DuckDB rounds a filter's constant to each file's
 * own type, so `x = 1.25` would match a stored 1. Behind an expression, the column is converted instead.
 */
export function widenedSql(column: string): string {
  return `CASE WHEN ${column} IS NOT NULL THEN ${column} END`
}
