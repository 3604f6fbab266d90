const hints: [RegExp, string][] = [
  [
    /\b(SYSTEM_)?VERSION\s+AS\s+OF\b/i,
    'In place of VERSION AS OF 3, write AT (VERSION => 3), after any alias.',
  ],
  [
    /\b(TIMESTAMP|SYSTEM_TIME)\s+AS\s+OF\b/i,
    "In place of TIMESTAMP AS OF, write AT (TIMESTAMP => '2025-01-31 12:00'), after any alias.",
  ],
  [/\bAT\s*\([^)]*=>[^)]*\)\s*\w/i, 'An alias comes before AT, as in sales AS old AT (VERSION => 3).'],
  [/\bDESC(RIBE)?\s+HISTORY\b/i, "A table's Versions tab lists its history."],
  [/`/, 'Put a name in double quotes, not backticks.'],
  [/\bLATERAL\s+VIEW\b/i, 'In place of LATERAL VIEW explode(items), select unnest(items).'],
]

/** How DuckDB says what the SQL around a syntax error says in Spark's dialect. */
export function sparkHint(sql: string, offset: number): string | undefined {
  return hints.find(([pattern]) =>
    [...sql.matchAll(new RegExp(pattern, 'gi'))].some(
      ({ 0: text, index }) => index <= offset && offset <= index + text.length + 1,
    ),
  )?.[1]
}
