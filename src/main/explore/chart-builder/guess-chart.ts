import { grains, type Grain, type Measure } from '@shared/chart-spec'
import { namesLabel, usualAggregate } from '@shared/column-roles'
import { isNumeric, isTemporal, type Column } from '@shared/columns'
import type { ChartGuess } from '@shared/contract/charts'
import { grainMs } from '@shared/grain'
import type { Connection } from '../../duckdb/connection'
import { identifier } from '../../duckdb/quote'
import type { Relation } from '../relation'

const SAMPLE_ROWS = 10_000
const MAX_PERIODS = 1000
/** More than a chart draws, since the commonest few say more than an average of unlike things. */
const MAX_CATEGORIES = 50

/** A first chart: a measure over time, else by category, else against another number. */
export async function guessChart(connection: Connection, { sql, columns }: Relation): Promise<ChartGuess> {
  const ownColumns = columns.filter(({ name }) => !name.startsWith('_'))
  const candidates = ownColumns.length > 0 ? ownColumns : columns
  const counts = candidates.map(({ name }) => `count(DISTINCT ${identifier(name)})`)
  const [distinct = []] = await connection.tuples<bigint[]>(
    `SELECT ${counts.join(', ')} FROM (SELECT * FROM (${sql}\n) LIMIT ${SAMPLE_ROWS})`,
  )
  const valuesIn = (column: Column): number => Number(distinct[candidates.indexOf(column)])
  const varied = candidates.filter((column) => valuesIn(column) > 1)

  const measures = varied.filter(({ name, kind }) => isNumeric(kind) && !namesLabel(name))
  const measure =
    measures.findLast(({ name, kind }) => kind !== 'integer' && usualAggregate(name) === 'sum') ??
    measures.find(({ kind }) => kind !== 'integer') ??
    measures.at(-1)
  const y: Measure[] = [
    measure ? { column: measure.name, aggregate: usualAggregate(measure.name) } : { aggregate: 'count' },
  ]
  const labels = candidates.filter(({ kind }) => kind === 'text' || kind === 'boolean')
  const time = varied.find(({ kind }) => isTemporal(kind))
  const category = labels.filter((label) => valuesIn(label) > 1).sort((a, b) => valuesIn(a) - valuesIn(b))[0]
  const number = varied.find((column) => isNumeric(column.kind) && column !== measure)

  async function choose(): Promise<ChartGuess['chart']> {
    if (time) {
      const series = category && valuesIn(category) <= MAX_CATEGORIES ? category.name : undefined
      return {
        type: 'line',
        x: time.name,
        grain: await grainFor(connection, sql, time, valuesIn(time)),
        y,
        series,
      }
    }
    if (category) return { type: 'bar', x: category.name, y, sort: 'descending' }
    if (measure && number) {
      if (!measures.includes(number)) return { type: 'line', x: number.name, y }
      return { type: 'scatter', x: number.name, y: [{ column: measure.name }] }
    }
    return { type: 'bar', x: (varied[0] ?? candidates[0])?.name ?? '', y: [{ aggregate: 'count' }] }
  }
  return { columns, chart: await choose() }
}

/** The finest grain that gives a readable number of periods, and that is no finer than the data. */
async function grainFor(
  connection: Connection,
  sql: string,
  { name }: Column,
  sampled: number,
): Promise<Grain> {
  const time = `CAST(${identifier(name)} AS TIMESTAMP)`
  // Counting a large table's moments is slow, and needless once the sample has enough for any grain.
  const counted = sampled >= MAX_PERIODS ? sampled : `count(DISTINCT ${time})`
  const [[span, moments] = [0, 0]] = await connection.tuples<[number, number]>(`
    SELECT coalesce(epoch(max(${time})) - epoch(min(${time})), 0) * 1000, CAST(${counted} AS DOUBLE)
    FROM (${sql}\n) WHERE isfinite(${time})`)
  // Twice the moments leaves room for weekends and other gaps.
  return grains.find((grain) => span / grainMs[grain] <= Math.min(MAX_PERIODS, moments * 2)) ?? 'year'
}
