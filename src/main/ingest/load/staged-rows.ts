import { internalName } from '@shared/internal-names'
import { literal } from '../../duckdb/quote'
import { OPEN_QUOTE, type ReadContext, type Reader } from '../model'
import { bronzeSql, type PartCounts, PLACE, rejectedSql, type RowLayout } from './bronze-rows'
import type { Conversion } from './conversion'

export interface StagedRows {
  loaded: string
  /** `file`, `line`, `text` and `reason`. */
  rejected: string
  /** By part. One with no rows at all is absent. */
  counts: Map<number, PartCounts>
  /** Whether a row that the scan could read has a cell that the conversion could not. */
  hasOddRows: boolean
}

const STAGED = internalName('staged_rows')

/** Sorts every row of the careful scan into loaded or rejected, in a temporary table of the connection. */
export async function stageRows(
  { connection, spec }: ReadContext,
  reader: Reader,
  layout: RowLayout,
  { columns, select, isOdd, reason }: Conversion,
): Promise<StagedRows> {
  const values = columns.map((_, index) => `v${index}`)
  await connection.run(`
    CREATE OR REPLACE TEMP TABLE ${STAGED} AS
    SELECT ${['part', 'position', 'line', 'odd', ...values].join(', ')},
      CASE WHEN odd THEN ${reason} ELSE fault END AS reason, CASE WHEN odd OR fault IS NOT NULL THEN text END AS text
    FROM (SELECT *, fault IS NULL AND ${isOdd} AS odd FROM (${select(await reader.careful())}))`)
  const counts = await connection.rows<PartCounts & { part: number; odd: boolean }>(`
    SELECT part::INTEGER AS part, (count(*) - count(reason))::DOUBLE AS "rows", count(reason)::DOUBLE AS rejected,
      coalesce(bool_or(reason = ${literal(OPEN_QUOTE)}), false) AS openQuote, bool_or(odd) AS odd,
      arg_min({line: line::DOUBLE, reason: reason}, position) FILTER (reason IS NOT NULL) AS firstRejected
    FROM ${STAGED} GROUP BY part`)
  const partPlace = internalName('part')
  const loaded = `SELECT *, part AS ${partPlace}, position AS ${PLACE} FROM ${STAGED} WHERE reason IS NULL`
  return {
    loaded: `${bronzeSql(spec, layout, loaded, `row_number() OVER (PARTITION BY part ORDER BY ${PLACE})`)} ORDER BY ${partPlace}, ${PLACE}`,
    rejected: rejectedSql(layout.parts, `FROM ${STAGED} WHERE reason IS NOT NULL`),
    counts: new Map(
      counts.map(({ part, rows, rejected, openQuote, firstRejected }) => [
        part,
        { rows, rejected, openQuote, firstRejected },
      ]),
    ),
    hasOddRows: counts.some(({ odd }) => odd),
  }
}
