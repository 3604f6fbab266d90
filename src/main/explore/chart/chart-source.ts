import type { Grain, Level } from '@shared/chart-spec'
import { isNumeric, isTemporal, type Cell, type Column } from '@shared/columns'
import type { AxisKind, ChartData, Range } from '@shared/contract/charts'
import { TarnError } from '@shared/errors'
import { grainMs } from '@shared/grain'
import { typeInError } from '@shared/type-names'
import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import type { Comparison, RowCondition } from '../../duckdb/row-condition'
import { cellText } from '../cell-text'
import { findColumn } from '../find-column'
import type { RowTest } from '../grid/filtered-rows'
import { type Relation, rowsToSearch } from '../relation'
import { toWallClock } from '../wall-clock'
import type { ChartCache } from './chart-cache'

export interface Pick {
  column: string
  value: Cell
}

export interface DistinctValues {
  values: Cell[]
  omitted: number
}

export interface SourceSettings {
  level: Level
  /** What the filters keep. */
  test: RowTest
  timeZone: string
  /** Whether x is a list of categories, whatever its type. */
  asCategories: boolean
  pick?: Pick
}

/** The rows of one level of a chart that pass its filters, for one value of its picker. */
export class ChartSource {
  readonly axis: AxisKind
  readonly grain: Grain | null
  readonly xColumn: Column
  /** Null unless x is a timestamp on a time axis. */
  readonly zone: string | null
  /** SQL for a row's x, as a TIMESTAMP on the zone's clock, a DOUBLE or text. */
  readonly x: string

  constructor(
    readonly connection: Connection,
    readonly relation: Relation,
    private readonly settings: SourceSettings,
    private readonly cache?: ChartCache,
  ) {
    const { level, asCategories, timeZone } = settings
    const x = (this.xColumn = this.column(level.x))
    const kind = asCategories ? 'text' : x.kind
    this.axis = isTemporal(kind) ? 'time' : isNumeric(kind) ? 'number' : 'category'
    this.zone = kind === 'timestamp' ? timeZone : null
    this.grain = level.grain ?? null
    if (this.grain && this.axis !== 'time') {
      throw new TarnError(`${x.name} is ${typeInError(x.type)}, so it cannot be grouped by ${this.grain}.`, {
        hint: 'Remove the grain, or choose a date or a timestamp for x.',
      })
    }
    const name = identifier(x.name)
    this.x = {
      time: toWallClock(`CAST(${name} AS TIMESTAMP)`, this.zone ?? 'UTC'),
      number: `CAST(${name} AS DOUBLE)`,
      category: cellText(x),
    }[this.axis]
  }

  get table(): string {
    return this.settings.level.table
  }

  column(name: string): Column {
    return findColumn(this.relation.columns, name, this.table)
  }

  /** SQL for the start of the period that holds an x. */
  period(x: string): string {
    return this.grain ? `CAST(date_trunc(${literal(this.grain)}, ${x}) AS TIMESTAMP)` : x
  }

  /** SQL for an x as the contract has it. */
  position(x: string): string {
    return this.axis === 'time' ? `(epoch_us(${x}) / 1000)` : x
  }

  /** A FROM and WHERE for the rows that can be drawn. A period that the range touches is taken whole. */
  rows(range?: Range): string {
    const { test, pick } = this.settings
    const conditions = [test.sql, this.axis === 'category' ? 'TRUE' : `isfinite(${this.x})`]
    if (pick) conditions.push(this.holds(pick))
    return `FROM (${this.relation.sql}\n) WHERE ${[...conditions, this.isWithin(this.x, range)].join(' AND ')}`
  }

  /** SQL for whether an x lies in a period that the range touches. */
  isWithin(x: string, range?: Range): string {
    return (
      this.limits(range)
        .map(({ operator, value }) => `${x} ${operator} ${value}`)
        .join(' AND ') || 'TRUE'
    )
  }

  /** The same source, less the files that hold nothing of the range, the filters or the pick. */
  async within(range?: Range): Promise<ChartSource> {
    const { connection, relation, settings } = this
    const { test, pick } = settings
    // No clock is a day away from UTC, which the files' statistics are in.
    const margin = (this.zone ?? 'UTC') === 'UTC' ? 0 : grainMs.day
    const all: RowCondition[] = this.limits(
      range && { from: range.from - margin, to: range.to + margin },
    ).map((limit) => ({ ...limit, column: this.xColumn.name, isText: false }))
    all.push(test.implies)
    if (pick && pick.value !== null) {
      const { name, kind } = this.column(pick.column)
      if (kind === 'text') all.push({ column: name, operator: '=', value: literal(pick.value), isText: true })
    }
    const sql = await rowsToSearch(connection, relation, { all })
    return new ChartSource(connection, { ...relation, sql, snapshot: null }, settings, this.cache)
  }

  private holds({ column, value }: Pick): string {
    const text = cellText(this.column(column))
    return value === null ? `${text} IS NULL` : `${text} = ${literal(value)}`
  }

  async extent(): Promise<Range | null> {
    if (this.axis === 'category') return null
    const [from, to] = ['min', 'max'].map((end) => this.position(this.period(`${end}(${this.x})`)))
    const [extent] = await this.remembered<[number, number]>(
      `SELECT ${from}, ${to} ${this.rows()} HAVING count(*) > 0`,
    )
    return extent ? { from: extent[0], to: extent[1] } : null
  }

  /** The nearest periods with rows on each side of the range. */
  async beyond({ from, to }: Range): Promise<ChartData['beyond']> {
    const period = this.period(this.x)
    const [before, after] = [
      `max(${period}) FILTER (${period} < ${this.bound(from)})`,
      `min(${period}) FILTER (${period} > ${this.bound(to)})`,
    ].map((x) => this.position(x))
    const [found] = await this.connection.rows<ChartData['beyond']>(
      `SELECT ${before} AS before, ${after} AS after ${this.rows()}`,
    )
    return found
  }

  /** A column's values in their natural order. Of too many, the commonest. */
  async distinct(name: string, limit: number): Promise<DistinctValues> {
    const column = this.column(name)
    const value = identifier(column.name)
    const found = await this.remembered<[Cell, bigint]>(`
      SELECT text, total FROM (
        SELECT ${value}, ${cellText(column)}, count(*) OVER () ${this.rows()}
        GROUP BY 1 ORDER BY ${this.relation.summary?.rows ?? 'count(*)'} DESC, 1 LIMIT ${limit}
      ) AS found(value, text, total) ORDER BY value NULLS LAST`)
    return { values: found.map(([text]) => text), omitted: Number(found[0]?.[1] ?? 0) - found.length }
  }

  private remembered<Tuple extends unknown[]>(sql: string): Promise<Tuple[]> {
    return this.cache?.tuples(this.connection, this.relation, sql) ?? this.connection.tuples(sql)
  }

  private limits(range?: Range): { operator: Comparison; value: string }[] {
    if (!range || this.axis === 'category') return []
    const end = this.bound(range.to)
    return [
      { operator: '>=', value: this.bound(range.from) },
      this.grain
        ? { operator: '<', value: `${end} + INTERVAL 1 ${this.grain}` }
        : { operator: '<=', value: end },
    ]
  }

  private bound(position: number): string {
    if (this.axis === 'number') return `CAST(${literal(String(position))} AS DOUBLE)`
    return this.period(`make_timestamp(${literal(BigInt(Math.round(position * 1000)))})`)
  }
}
