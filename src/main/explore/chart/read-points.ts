import { aggregateOf, drawsEachRow, isRanked, type ChartSpec } from '@shared/chart-spec'
import type { Cell } from '@shared/columns'
import type { ChartData, ChartField, ChartPoint, Range } from '@shared/contract/charts'
import { grainMs } from '@shared/grain'
import { listLiteral } from '../../duckdb/quote'
import type { ChartCache } from './chart-cache'
import type { ChartSource } from './chart-source'
import { keepLargest, keepLatest, keepPeaks, keepSpread, MAX_POINTS } from './downsample'
import { pointsSql } from './points-sql'

type Points = Pick<ChartData, 'fields' | 'points' | 'totalPoints'>

/** A downsampled chart shows only the gaps that are at least this share of its width. */
const VISIBLE_GAP = 1 / 500

/** The points of a whole table are kept for its zooms if it is slow to read, and they are quick to write. */
const KEEP = { fromRows: 100_000, upToCells: 1_000_000 }

export async function readPoints(
  source: ChartSource,
  spec: ChartSpec,
  series: Cell[],
  { range, cache }: { range?: Range; cache?: ChartCache },
): Promise<Points> {
  if (series.length === 0) return { fields: [], points: [], totalPoints: 0 }
  const { connection, grain, relation } = source
  const { fields, sql: everything } = pointsSql(source, spec, series)
  const cells = fields.map((_, index) => `CAST(f${index} AS VARCHAR)`)
  // A range takes whole periods, so its points are some of the whole table's.
  const known = cache?.scan(relation, everything)
  const sql = known
    ? `SELECT * FROM ${known} WHERE ${source.isWithin('x', range)}`
    : pointsSql(await source.within(range), spec, series, range).sql
  const step = grain && !spec.skip_gaps ? '"at" - lag("at") OVER (ORDER BY x)' : '0'
  await connection.run(`CREATE OR REPLACE TEMP TABLE points AS
    SELECT *, row_number() OVER (${spec.skip_gaps ? 'ORDER BY x' : ''}) AS id, ${step} AS step
    FROM (SELECT *, ${source.position('x')} AS "at" FROM (${sql}))`)

  const totalPoints = await connection.count('FROM points')
  const isWorthKeeping =
    (relation.rowCount ?? 0) >= KEEP.fromRows && totalPoints * fields.length <= KEEP.upToCells
  if (!known && !range && source.axis !== 'category' && isWorthKeeping) {
    await cache?.keep(
      connection,
      relation,
      everything,
      `SELECT x, ${cells.map((cell, index) => `${cell} AS f${index}`).join(', ')} FROM points`,
    )
  }
  if (spec.rebase) await connection.run(rebaseSql(fields, spec.rebase))

  // Periods vary in length, but a step of one and a half always skips one.
  const reduce = totalPoints > MAX_POINTS
  const gap = grain && reduce ? `(SELECT max("at") - min("at") FROM points) * ${VISIBLE_GAP}` : '0'
  const gaps = await connection.tuples<[number]>(
    `SELECT "at" FROM points WHERE step > greatest(${grain ? grainMs[grain] * 1.5 : 0}, ${gap}) ORDER BY 1`,
  )
  const names = spec.categories?.map(({ value }) => value) ?? []
  const listed = names.length > 0 ? `list_position(${listLiteral(names)}, x) NULLS LAST, ` : ''
  const arranged = isRanked(spec)
    ? `ORDER BY ${rankSql(spec, fields)} NULLS LAST, x NULLS LAST LIMIT ${spec.top ?? MAX_POINTS}`
    : `${reduce ? `WHERE id IN (${downsampled(source, spec, fields)})` : ''} ORDER BY ${listed}x NULLS LAST, id`
  const rows = await connection.tuples<[ChartPoint['x'], bigint, ...Cell[]]>(
    `SELECT "at", id, ${cells.join(', ')} FROM points ${arranged}`,
  )

  let passed = 0
  const points = rows.map(([x, id, ...values]) => {
    const before = passed
    while ((gaps[passed]?.[0] ?? Infinity) <= Number(x) && passed < gaps.length) passed += 1
    return { x, cells: values, afterGap: passed > before, ...(spec.skip_gaps && { slot: Number(id) - 1 }) }
  })
  return { fields, points, totalPoints }
}

/** A line whose first value is not above zero has no meaningful ratio to it, and is left empty. */
function rebaseSql(fields: readonly ChartField[], base: number): string {
  const lines = fields.flatMap(({ measure }, index) => {
    const value = `CAST(f${index} AS DOUBLE)`
    const first = `(SELECT arg_min(${value}, x) FROM points)`
    return measure === null ? [] : `if(${first} > 0, ${value} / ${first} * ${base}, NULL) AS f${index}`
  })
  return `CREATE OR REPLACE TEMP TABLE points AS SELECT * REPLACE (${lines.join(', ')}) FROM points`
}

/** Ranks by the height of a stack, by the total of series that add up, or else by the highest series. */
function rankSql(spec: ChartSpec, fields: readonly ChartField[]): string {
  const values = fields.flatMap(({ measure, hollow }, index) =>
    hollow || measure === 0 || (spec.stacked && measure !== null) ? `CAST(f${index} AS DOUBLE)` : [],
  )
  const aggregate = aggregateOf(spec, 0)
  const combine = spec.stacked || aggregate === 'sum' || aggregate === 'count' ? 'list_sum' : 'list_max'
  return `${combine}([${values.join(', ')}]) ${spec.sort === 'ascending' ? 'ASC' : 'DESC'}`
}

/** A SELECT of the ids to keep. The peaks of each y of each series must survive, and those of a stack. */
function downsampled(source: ChartSource, spec: ChartSpec, fields: readonly ChartField[]): string {
  const values = fields.flatMap(({ measure, hollow }, index) =>
    measure === null && !hollow ? [] : `CAST(f${index} AS DOUBLE)`,
  )
  const tracks = spec.stacked ? [...values, `list_sum([${values.join(', ')}])`] : values
  if (spec.type === 'calendar') return keepLatest()
  if (source.axis === 'category') return keepLargest(tracks)
  return drawsEachRow(spec) ? keepSpread(tracks) : keepPeaks(tracks, spec.skip_gaps ? 'id' : '"at"')
}
