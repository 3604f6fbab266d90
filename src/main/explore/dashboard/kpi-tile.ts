import type { Grain } from '@shared/chart-spec'
import type { Cell, Column } from '@shared/columns'
import type { KpiData, PeriodValue } from '@shared/contract/dashboards'
import type { KpiSpec } from '@shared/dashboard/dashboard-schema'
import { isWhole, overlap, periodAt, type Span, spanLabel } from '@shared/dashboard/periods'
import { grainMs } from '@shared/grain'
import { findColumn } from '../find-column'
import type { Relation } from '../relation'
import { type Comparison, grainFor, likeForLike, withPrevious } from './kpi-periods'
import { groupedRows, type OpenTile, type TilePlan } from './tile-plan'
import { pageFilters } from './tile-scope'
import { periodSql } from './time-column'

/** The latest are kept. */
const MAX_PERIODS = 400

interface Periods {
  time: Column
  grain: Grain
  /** How finely the end of the data is followed. */
  unit: Grain
  /** What the table's rows speak for. */
  covered: Span
}

export async function planKpi(tile: OpenTile, spec: KpiSpec): Promise<TilePlan> {
  const periods = await periodsOf(tile, spec)
  return {
    describe(shape) {
      if (periods) shape.groupBy(periods.time.name, periods.grain).groupBy(periods.time.name, periods.unit)
      return shape.measure(spec.aggregate, spec.column)
    },
    read: async (rows) => ({ kpi: await new KpiReader(tile, spec, rows).read(periods), notes: [] }),
  }
}

async function periodsOf({ scope: { span }, timeline }: OpenTile, spec: KpiSpec): Promise<Periods | null> {
  const extent = await timeline?.extent()
  if (!timeline || !extent) return null
  const time = timeline.column
  const shown = overlap(span ? [span, extent] : [extent]) ?? extent
  const length = shown.end - shown.start
  const isByDays = span !== null && isWhole(span, 'day') && span.end - span.start > grainMs.day
  const suited = grainFor(shown, time.kind === 'date' || isByDays)
  const isTooFine = time.kind === 'date' && spec.grain && grainMs[spec.grain] < grainMs.day
  const grain = spec.grain && !isTooFine && (!span || length > 2 * grainMs[spec.grain]) ? spec.grain : suited
  const isCoarse = time.kind === 'date' || isByDays || grainMs[grain] > grainMs.day
  const unit = isCoarse ? 'day' : grainMs[grain] > grainMs.minute ? 'minute' : 'second'
  const covered = await timeline.coverage(grainMs[grain] > grainMs[unit] ? grain : unit, unit)
  return covered && { time, grain, unit, covered }
}

class KpiReader {
  constructor(
    private readonly tile: OpenTile,
    private readonly spec: KpiSpec,
    private readonly rows: Relation,
  ) {}

  async read(periods: Periods | null): Promise<KpiData> {
    const { scope, connection } = this.tile
    if (!periods) return { value: await this.valueIn(scope.span), trend: [], change: null }

    const { grain, covered } = periods
    const period = periodSql(findColumn(this.rows.columns, periods.time.name), grain, scope.zone)
    const { rows, values } = await this.grouped(scope.span, [period])
    const [total, ...latest] = await connection.tuples<[number, Cell]>(`
      SELECT k0, CAST(${values[0]} AS VARCHAR) FROM ${rows} GROUP BY ROLLUP (k0)
      HAVING grouping(k0) = 1 OR k0 IS NOT NULL ORDER BY k0 DESC NULLS FIRST LIMIT ${MAX_PERIODS + 1}`)
    const known = overlap(scope.span ? [scope.span, covered] : [covered]) ?? covered
    const trend = latest.reverse().flatMap(([start, value]) => {
      const span = periodAt(start, grain)
      return value === null
        ? []
        : { span, value, isPartial: span.start < known.start || span.end > known.end }
    })
    return { value: total?.[1] ?? null, trend, change: await this.change(trend, covered) }
  }

  /** The range on view against the one before it. With no range, the latest period against the one before that. */
  private async change(trend: PeriodValue[], covered: Span): Promise<KpiData['change']> {
    if (this.spec.change === 'none' || trend.length === 0) return null
    const { span } = this.tile.scope
    const [before, latest] = [trend.at(-2), trend.at(-1)]
    const whole: Comparison | undefined = span
      ? withPrevious(span)
      : before && latest && { current: latest.span, previous: before.span }
    // A last value is a level at one moment, and is compared with the level at which the period before closed.
    const spans = whole && this.spec.aggregate !== 'last' ? likeForLike(whole, covered) : whole
    if (!whole || !spans || spans.previous.end <= covered.start)
      return { reason: 'No earlier period to compare with' }

    const current = { span: spans.current, value: await this.valueIn(spans.current) }
    const previous = { span: spans.previous, value: await this.valueIn(spans.previous) }
    const empty = [current, previous].find(({ value }) => value === null)
    if (empty) return { reason: `Nothing to compare in ${spanLabel(empty.span)}` }
    return { current, previous, isUnfinished: spans.current.end < whole.current.end }
  }

  private async valueIn(span: Span | null): Promise<Cell> {
    const { rows, values } = await this.grouped(span, [])
    return this.tile.connection.value<Cell>(`SELECT CAST(${values[0]} AS VARCHAR) FROM ${rows}`)
  }

  private grouped(span: Span | null, keys: string[]): ReturnType<typeof groupedRows> {
    const filters = [...(this.spec.filters ?? []), ...pageFilters(this.tile.scope, span)]
    return groupedRows(this.tile, this.rows, filters, keys, [this.spec])
  }
}
