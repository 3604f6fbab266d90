import { TarnError, toProblem } from '@shared/errors'
import { internalName } from '@shared/internal-names'
import type { ChangesSpec } from '@shared/pipeline/table-schema'
import type { Connection } from '../../duckdb/connection'
import { identifier, identifiers } from '../../duckdb/quote'
import { sqlError } from '../../duckdb/sql-error'

const EVENT = internalName('event')
const EVENTS = internalName('events')
const PERIODS = internalName('periods')

const PERIOD_COLUMNS = ['valid_from', 'valid_to']

/**
 * The SELECT of a `changes` table. It is plain SQL over all the events, so late ones need no special care.
 * `from` is a table's name or a subquery. `hasProvenance` says that it has a source's `_source_path` and `_row_number`.
 */
export function changesSql(from: string, changes: ChangesSpec, hasProvenance: boolean): string {
  const { keys, order_by: orderBy, delete_when: deletes, history } = changes
  const [key, order] = [identifiers(keys), identifier(orderBy)]
  // Of two events with one key and one order, the later to arrive wins. Failing that, their values decide.
  const tie = hasProvenance ? '_source_path DESC, _row_number DESC' : `${EVENT} DESC`
  const events = hasProvenance ? from : `${from} AS ${EVENT}`
  const window = history
    ? `PARTITION BY ${key}, ${order} ORDER BY ${tie}`
    : `PARTITION BY ${key} ORDER BY ${order} DESC NULLS LAST, ${tie}`
  const parts = [`${EVENTS} AS (\n  SELECT * FROM ${events}\n  QUALIFY row_number() OVER (${window}) = 1\n)`]
  if (history) {
    const next = `lead(${order}) OVER (PARTITION BY ${key} ORDER BY ${order} NULLS FIRST)`
    parts.push(
      `${PERIODS} AS (\n  SELECT *, ${order} AS valid_from, ${next} AS valid_to\n  FROM ${EVENTS}\n)`,
    )
  }
  const filter = deletes ? `\nWHERE (${deletes}\n) IS NOT TRUE` : ''
  return `WITH ${parts.join(',\n')}\nSELECT * FROM ${history ? PERIODS : EVENTS}${filter}\n`
}

/** The setting that does not suit the events' columns, with what is wrong. */
export async function changesFault(
  connection: Connection,
  { keys, order_by: orderBy, delete_when: deletes = 'FALSE', history }: ChangesSpec,
  table: string,
  events: string,
): Promise<TarnError | null> {
  const columns = await connection.columns(events)
  const has = (name: string): boolean =>
    columns.some((column) => column.name.toLowerCase() === name.toLowerCase())
  const missing = [...keys, orderBy].find((name) => !has(name))
  if (missing !== undefined) {
    const setting = keys.includes(missing) ? 'keys' : 'order_by'
    const names = columns.map(({ name }) => name).join(', ')
    return new TarnError(`changes.${setting} names "${missing}", but ${table} has only ${names}.`)
  }
  try {
    const [{ kind, type } = {}] = await connection.columns(`SELECT (${deletes}\n) FROM (${events})`)
    if (kind !== 'boolean')
      return new TarnError(`changes.delete_when must be true or false, but gives ${type}.`)
  } catch (error) {
    return new TarnError(`changes.delete_when has a fault: ${toProblem(sqlError(error)).message}`)
  }
  const taken = history ? PERIOD_COLUMNS.find(has) : undefined
  return taken
    ? new TarnError(`changes.history adds the column ${taken}, but ${table} already has one.`, {
        hint: 'Rename that column with a step, or in a table before this one.',
      })
    : null
}
