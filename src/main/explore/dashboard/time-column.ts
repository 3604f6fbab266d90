import type { Grain } from '@shared/chart-spec'
import { type Column, isTemporal, METADATA_COLUMNS } from '@shared/columns'
import { dayText, isWhole, type Span, startOf, timeText, widened } from '@shared/dashboard/periods'
import { TarnError } from '@shared/errors'
import type { Filter } from '@shared/filter'
import { typeInError } from '@shared/type-names'
import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import type { ChartCache } from '../chart/chart-cache'
import { findColumn } from '../find-column'
import type { Relation } from '../relation'
import { toWallClock } from '../wall-clock'

export function timeColumnsOf(columns: readonly Column[]): Column[] {
  return columns.filter(({ name, kind }) => isTemporal(kind) && !METADATA_COLUMNS.includes(name))
}

export function requireTime(columns: readonly Column[], name: string, table: string): Column {
  const column = findColumn(columns, name, table)
  if (isTemporal(column.kind)) return column
  throw new TarnError(`${column.name} is ${typeInError(column.type)}, so it cannot be used as a time.`, {
    hint: 'Choose a date or a timestamp.',
  })
}

/** SQL for a column as a TIMESTAMP on the zone's clock. A date has no zone, and stays as it is. */
function wallClock({ name, kind }: Column, zone: string): string {
  return toWallClock(`CAST(${identifier(name)} AS TIMESTAMP)`, kind === 'date' ? 'UTC' : zone)
}

/** SQL for the start of a row's period, in milliseconds. */
export function periodSql(column: Column, grain: Grain, zone: string): string {
  return `CAST(epoch_ms(date_trunc(${literal(grain)}, ${wallClock(column, zone)})) AS DOUBLE)`
}

/** The filters that keep a span. A column of dates keeps each day that the span touches. */
export function spanFilters({ name: column, kind }: Column, span: Span, timeZone: string): Filter[] {
  const zone = timeZone === 'UTC' ? {} : { time_zone: timeZone }
  if (span.end <= span.start) return [{ column, operator: 'in', values: [] }]
  if (kind === 'date' || isWhole(span, 'day')) {
    const [value, to] = [dayText(span.start), dayText(span.end - 1)]
    return [
      value === to
        ? { column, operator: '=', value, ...zone }
        : { column, operator: 'between', value, to, ...zone },
    ]
  }
  return [
    { column, operator: '>=', value: timeText(span.start), ...zone },
    { column, operator: '<', value: timeText(span.end), ...zone },
  ]
}

/** The times that a whole table holds in one column, whatever the filters. */
export class Timeline {
  constructor(
    private readonly connection: Connection,
    private readonly relation: Relation,
    readonly column: Column,
    private readonly zone: string,
    private readonly cache: ChartCache,
  ) {}

  /** From the first time to just after the last. Null without any. */
  async extent(): Promise<Span | null> {
    const [first, last] = ['min', 'max'].map((end) => {
      const time = `CAST(${end}(${identifier(this.column.name)}) AS TIMESTAMP)`
      return `CAST(epoch_ms(${toWallClock(time, this.column.kind === 'date' ? 'UTC' : this.zone)}) AS DOUBLE)`
    })
    const [[start, end] = [null, null]] = await this.ask<[number | null, number | null]>(`${first}, ${last}`)
    if (start === null || end === null) return null
    const extent = { start, end: end + 1 }
    return this.column.kind === 'date' ? widened(extent, 'day') : extent
  }

  /**
   * The time that the rows speak for: their extent, in whole units.
   * Rows that are all dated at the start of a period, as monthly totals are, speak for the whole of it.
   */
  async coverage(grain: Grain, unit: Grain): Promise<Span | null> {
    const extent = await this.extent()
    if (!extent) return null
    const days = widened(extent, unit)
    if (
      days.start !== startOf(days.start, grain) ||
      startOf(days.end - 1, unit) !== startOf(days.end - 1, grain)
    )
      return days
    const time = wallClock(this.column, this.zone)
    const [[areAllStarts] = [false]] = await this.ask<[boolean]>(
      `bool_and(${time} = date_trunc(${literal(grain)}, ${time}))`,
    )
    return areAllStarts ? widened(extent, grain) : days
  }

  private ask<Tuple extends unknown[]>(aggregates: string): Promise<Tuple[]> {
    const { connection, relation, column } = this
    return this.cache.tuples(
      connection,
      relation,
      `SELECT ${aggregates} FROM (${relation.sql}\n) WHERE isfinite(${identifier(column.name)})`,
    )
  }
}
