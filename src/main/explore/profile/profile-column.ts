import { isNumeric, isTemporal } from '@shared/columns'
import type { ColumnProfile } from '@shared/contract/profile'
import { internalName } from '@shared/internal-names'
import type { Connection } from '../../duckdb/connection'
import { identifier } from '../../duckdb/quote'
import { cellText } from '../cell-text'
import { findColumn } from '../find-column'
import { comparesAsText } from '../grid/filter-value'
import type { Relation } from '../relation'
import { binEdges } from './bin-edges'
import { histogram, TOP_VALUES, topValues } from './buckets'

const COUNTS = internalName('value_counts')
const LONGEST_BOUND = 200

/** Reads the column once, into a count of each value, from which every figure follows exactly. */
export async function profileColumn(
  connection: Connection,
  relation: Relation,
  name: string,
): Promise<ColumnProfile> {
  const column = findColumn(relation.columns, name)
  const { kind } = column
  await connection.run(`
    CREATE OR REPLACE TEMP TABLE ${COUNTS} AS
    SELECT value, count(*) AS n FROM (
      SELECT ${comparesAsText(column) ? cellText(column) : identifier(column.name)} AS value FROM (${relation.sql}\n)
    ) GROUP BY value`)
  const [[rows, nulls, distinct] = [0, 0, 0]] = await connection.tuples<[number, number, number]>(`
    SELECT coalesce(sum(n), 0)::DOUBLE, coalesce(sum(n) FILTER (value IS NULL), 0)::DOUBLE, count(value)::DOUBLE
    FROM ${COUNTS}`)

  const mayBeInfinite = kind === 'float' || isTemporal(kind)
  const finite = `FROM ${COUNTS} WHERE ${mayBeInfinite ? 'isfinite(value)' : 'value IS NOT NULL'}`
  const nonFinite = mayBeInfinite
    ? await topValues(connection, column, `FROM ${COUNTS} WHERE NOT isfinite(value)`)
    : []
  const ordered = kind === 'text' || !comparesAsText(column)
  const [[min, max] = [null, null]] = ordered
    ? await connection.tuples<[string | null, string | null]>(`
        SELECT if(length(COLUMNS(*)) > ${LONGEST_BOUND}, left(COLUMNS(*), ${LONGEST_BOUND}) || '…', COLUMNS(*))
        FROM (SELECT min(value)::VARCHAR, max(value)::VARCHAR ${finite})`)
    : []
  const figures = { rows, nulls, distinct, min, max, nonFinite }

  const spread = (isNumeric(kind) || isTemporal(kind)) && distinct - nonFinite.length > TOP_VALUES
  if (spread && min !== null && max !== null) {
    const position = isTemporal(kind) ? 'floor(epoch(value) * 1000)' : 'value::DOUBLE'
    const [[low, high] = [0, 0]] = await connection.tuples<[number, number]>(
      `SELECT min(${position}), max(${position}) ${finite}`,
    )
    const edges = binEdges(kind, low, high)
    if (edges.length > 0) {
      const buckets = await histogram(connection, column, finite, { min, edges, max })
      return { ...figures, shape: 'histogram', buckets }
    }
  }
  return { ...figures, shape: 'top-values', buckets: await topValues(connection, column, finite) }
}
