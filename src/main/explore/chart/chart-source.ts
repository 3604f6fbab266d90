import type { Grain, Level } from '@shared/chart-spec'
import { isNumeric, isTemporal, type Cell, type Column } from '@shared/columns'
import type { AxisKind, Range } from '@shared/contract/charts'
import { TarnError } from '@shared/errors'
import type { Snapshot } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import type { Comparison, RowCondition } from '../../duckdb/row-condition'
import { digestOf } from '../../system/hash'
import { cellText } from '../cell-text'
import { findColumn } from '../find-column'
import { type Relation, rowsToSearch } from '../relation'

export interface Pick {
  column: string
  value: Cell
}

export interface DistinctValues {
  values: Cell[]
  omitted: number
}

/** A chart asks the same of the whole table at each zoom, and a version's answers never change. */
const answers = new WeakMap<Snapshot, Map<string, unknown[]>>()

/** The rows of one level of a chart, for one value of its picker. */
export class ChartSource {
  readonly axis: AxisKind
  readonly grain: Grain | null
  /** SQL for a row's x, as a TIMESTAMP, a DOUBLE or text. */
  readonly x: string

  constructor(
    readonly connection: Connection,
    private readonly relation: Relation,
    private readonly level: Level,
    private readonly pick?: Pick,
  ) {
    const x = this.column(level.x)
    this.axis = isTemporal(x.kind) ? 'time' : isNumeric(x.kind) ? 'number' : 'category'
    this.grain = level.grain ?? null
    if (this.grain && this.axis !== 'time') {
      throw new TarnError(`${x.name} is ${x.type}, so it cannot be grouped by ${this.grain}.`, {
        hint: 'Remove the grain, or choose a date or a timestamp for x.',
      })
    }
    const name = identifier(x.name)
    this.x = { time: `CAST(${name} AS TIMESTAMP)`, number: `CAST(${name} AS DOUBLE)`, category: cellText(x) }[
      this.axis
    ]
  }

  column(name: string): Column {
    return findColumn(this.relation.columns, name, this.level.table)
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
    const conditions = [this.axis === 'category' ? 'TRUE' : `isfinite(${this.x})`]
    if (this.pick) conditions.push(this.holds(this.pick))
    conditions.push(...this.limits(range).map(({ operator, value }) => `${this.x} ${operator} ${value}`))
    return `FROM (${this.relation.sql}\n) WHERE ${conditions.join(' AND ')}`
  }

  /** The same source, less the files that hold nothing of the range or the pick. */
  async within(range?: Range): Promise<ChartSource> {
    const { connection, relation, level, pick } = this
    const all: RowCondition[] = this.limits(range).map((limit) => ({
      ...limit,
      column: this.column(level.x).name,
      isText: false,
    }))
    if (pick && pick.value !== null) {
      const { name, kind } = this.column(pick.column)
      if (kind === 'text') all.push({ column: name, operator: '=', value: literal(pick.value), isText: true })
    }
    const sql = await rowsToSearch(connection, relation, { all })
    return new ChartSource(connection, { ...relation, sql, snapshot: null }, level, pick)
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

  /** A column's values in their natural order. Of too many, the commonest. */
  async distinct(name: string, limit: number): Promise<DistinctValues> {
    const column = this.column(name)
    const value = identifier(column.name)
    const found = await this.remembered<[Cell, bigint]>(`
      SELECT text, total FROM (
        SELECT ${value}, ${cellText(column)}, count(*) OVER () ${this.rows()}
        GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT ${limit}
      ) AS found(value, text, total) ORDER BY value NULLS LAST`)
    return { values: found.map(([text]) => text), omitted: Number(found[0]?.[1] ?? 0) - found.length }
  }

  private async remembered<Tuple extends unknown[]>(sql: string): Promise<Tuple[]> {
    const { snapshot } = this.relation
    if (!snapshot) return this.connection.tuples<Tuple>(sql)
    const known = answers.get(snapshot) ?? new Map<string, unknown[]>()
    answers.set(snapshot, known)
    const key = digestOf(sql)
    if (!known.has(key)) known.set(key, await this.connection.tuples<Tuple>(sql))
    return known.get(key) as Tuple[]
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
