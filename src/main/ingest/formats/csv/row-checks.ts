import type { SourceSpec } from '@shared/pipeline/source-schema'
import { literal } from '../../../duckdb/quote'
import type { Field } from '../../model'
import { declaredFields, type Twins } from '../field-names'

/** A line that begins with Total is taken for a footer only if it lacks the time that a row would have. */
export function totalsSql(spec: SourceSpec, fields: Field[]): string {
  const time = declaredFields(spec, fields).find(({ type }) => type === 'date' || type === 'timestamp')
  if (!time) return 'false'
  const label = literal('(?i)\\s*(?:(?:grand |sub)?totals?|sum):?\\s*')
  return `CASE WHEN ${time.field.cell.sql} IS NULL THEN regexp_full_match(c0, ${label}) END`
}

export function differSql({ first, second }: Twins): string {
  return `trim(coalesce(${first.cell.sql}, '')) <> trim(coalesce(${second.cell.sql}, ''))`
}
