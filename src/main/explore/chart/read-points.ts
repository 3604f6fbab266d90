import { drawsEachRow, type ChartSpec } from '@shared/chart-spec'
import type { Cell } from '@shared/columns'
import type { ChartData, ChartField, ChartPoint, Range } from '@shared/contract/charts'
import { grainMs } from '@shared/grain'
import type { ChartSource } from './chart-source'
import { keepLargest, keepPeaks, keepSpread, MAX_POINTS } from './downsample'
import { pointsSql } from './points-sql'

type Points = Pick<ChartData, 'fields' | 'points' | 'totalPoints'>

/** A downsampled chart shows only the gaps that are at least this share of its width. */
const VISIBLE_GAP = 1 / 500

export async function readPoints(
  source: ChartSource,
  spec: ChartSpec,
  series: Cell[],
  range?: Range,
): Promise<Points> {
  if (series.length === 0) return { fields: [], points: [], totalPoints: 0 }
  const { connection, grain } = source
  const { fields, sql } = pointsSql(source, spec, series, range)
  const step = grain ? '"at" - lag("at") OVER (ORDER BY x)' : '0'
  await connection.run(`CREATE OR REPLACE TEMP TABLE points AS
    SELECT *, row_number() OVER () AS id, ${step} AS step
    FROM (SELECT *, ${source.position('x')} AS "at" FROM (${sql}))`)

  const totalPoints = await connection.count('FROM points')
  const reduce = totalPoints > MAX_POINTS
  const keep = source.axis === 'category' ? keepLargest : drawsEachRow(spec) ? keepSpread : keepPeaks
  const kept = `SELECT * FROM points ${reduce ? `WHERE id IN (${keep(tracks(spec, fields))})` : ''}`

  // Periods vary in length, but a step of one and a half always skips one.
  const gap = grain && reduce ? `(SELECT max("at") - min("at") FROM points) * ${VISIBLE_GAP}` : '0'
  const gaps = await connection.tuples<[number]>(
    `SELECT "at" FROM points WHERE step > greatest(${grain ? grainMs[grain] * 1.5 : 0}, ${gap}) ORDER BY 1`,
  )
  const cells = fields.map((_, index) => `CAST(f${index} AS VARCHAR)`)
  const rows = await connection.tuples<[ChartPoint['x'], ...Cell[]]>(
    `SELECT "at", ${cells.join(', ')} FROM (${kept}) ORDER BY x NULLS LAST, id`,
  )

  let passed = 0
  const points = rows.map(([x, ...values]) => {
    const before = passed
    while ((gaps[passed]?.[0] ?? Infinity) <= Number(x) && passed < gaps.length) passed += 1
    return { x, cells: values, afterGap: passed > before }
  })
  return { fields, points, totalPoints }
}

/** The values whose peaks must survive: each y of each series, and the top of a stack. */
function tracks({ stacked }: ChartSpec, fields: readonly ChartField[]): string[] {
  const values = fields.flatMap(({ measure }, index) => (measure === null ? [] : `CAST(f${index} AS DOUBLE)`))
  return stacked ? [...values, `list_sum([${values.join(', ')}])`] : values
}
