import type { Grain } from '@shared/chart-spec'
import type { Cell, Column } from '@shared/columns'
import type { KpiData, PeriodValue } from '@shared/contract/dashboards'
import type { KpiSpec } from '@shared/dashboard/dashboard-schema'
import { isWhole, overlap, periodAt, type Span, spanLabel, widened } from '@shared/dashboard/periods'
import { grainMs } from '@shared/grain'
import { findColumn } from '../find-column'
import type { Relation } from '../relation'
import { type Comparison, grainFor, likeForLike, withPrevious } from './kpi-periods'
import { groupedRows, growsWithTime, type OpenTile, type TilePlan } from './tile-plan'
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
  // A sparkline needs more than one period, and a short range needs several.
  const fits = (chosen: Grain): boolean =>
    span ? length > 2 * grainMs[chosen] : periodAt(shown.start, chosen).end < shown.end
  const grain = spec.grain && !isTooFine && fits(spec.grain) ? spec.grain : suited
  const isCoarse = time.kind === 'date' || isByDays || grainMs[grain] > grainMs.day
  const unit = isCoarse ? 'day' : grainMs[grain] > grainMs.minute ? 'minute' : 'second'
  const covered = await timeline.coverage(grainMs[grain] > grainMs[unit] ? grain : unit, unit)
  return covered && { time, grain, unit, covered }
}

/** A line drawn straight across the periods without rows would hide that their total is nothing. */
function withZeros(found: PeriodValue[], grain: Grain): PeriodValue[] {
  const values = new Map(found.map(({ span, value }) => [span.start, value]))
  const first = found[0]?.span.start ?? Infinity
  const periods: PeriodValue[] = []
  let span = found.at(-1)?.span
  for (; span && span.start >= first && periods.length < MAX_PERIODS; span = periodAt(span.start - 1, grain))
    periods.unshift({ span, value: values.get(span.start) ?? '0' })
  return periods
}

class KpiReader {
  constructor(
    private readonly tile: OpenTile,
    private readonly spec: KpiSpec,
    private readonly rows: Relation,
  ) {}

  async read(periods: Periods | null): Promise<KpiData> {
    const { scope, connection } = this.tile
    if (!periods) return { value: await this.valueIn(scope.span), span: null, trend: [], change: null }

    const { grain, covered } = periods
    const period = periodSql(findColumn(this.rows.columns, periods.time.name), grain, scope.zone)
    const { rows, values } = await this.grouped(scope.span, [period])
    const [total, ...latest] = await connection.tuples<[number, Cell]>(`
      SELECT k0, CAST(${values[0]} AS VARCHAR) FROM ${rows} GROUP BY ROLLUP (k0)
      HAVING grouping(k0) = 1 OR k0 IS NOT NULL ORDER BY k0 DESC NULLS FIRST LIMIT ${MAX_PERIODS + 1}`)
    const known = overlap(scope.span ? [scope.span, covered] : [covered]) ?? covered
    const found = latest
      .reverse()
      .flatMap(([start, value]) => (value === null ? [] : { span: periodAt(start, grain), value }))
    const { aggregate } = this.spec
    const trend = (growsWithTime(aggregate) ? withZeros(found, grain) : found).map(({ span, value }) => ({
      span,
      value,
      isPartial: aggregate !== 'last' && (span.start < known.start || span.end > known.end),
    }))
    const [first, last] = [found[0], found.at(-1)]
    // A count of nothing holds for all the table's time. A low or an average holds only where its rows are.
    const isNarrowed = first && last && latest.length < MAX_PERIODS && !growsWithTime(aggregate)
    const own = isNarrowed ? overlap([covered, { start: first.span.start, end: last.span.end }]) : null
    const span = scope.span ? known : widened(own ?? covered, 'day')
    return { value: total?.[1] ?? null, span, trend, change: await this.change(found, periods) }
  }

  private async change(trend: PeriodValue[], { grain, covered }: Periods): Promise<KpiData['change']> {
    const { change, aggregate, grain: wanted = grain } = this.spec
    const [first, latest] = [trend[0], trend.at(-1)]
    if (change === 'none' || !first || !latest) return null
    // A last value with no earlier close, as on a first day of trading, is set against the start of the view.
    const sinceStart =
      aggregate === 'last' && first !== latest
        ? { current: latest, previous: first, isUnfinished: false }
        : null
    if (sinceStart && wanted !== grain && !this.tile.scope.span) return sinceStart
    const compared = await this.compare(latest, trend.at(-2), covered)
    return 'reason' in compared ? (sinceStart ?? compared) : compared
  }

  /** The range on view against the one before it. With no range, the latest period against the one before that. */
  private async compare(
    latest: PeriodValue,
    before: PeriodValue | undefined,
    covered: Span,
  ): Promise<NonNullable<KpiData['change']>> {
    const { span } = this.tile.scope
    const whole: Comparison | undefined = span
      ? withPrevious(span)
      : before && { current: latest.span, previous: before.span }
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
