import type { Column } from '@shared/columns'
import type { StepPreview } from '@shared/contract/wrangler'
import { MARK_COLUMN } from '@shared/wrangler/row-mark'
import type { Step, StepOf } from '@shared/wrangler/step-schema'
import { internalName } from '@shared/internal-names'
import type { Connection } from '../duckdb/connection'
import { identifiers } from '../duckdb/quote'
import type { Relation } from '../explore/relation'
import { compileStep } from './compile-steps'
import { comparedColumns, markedRows, ROW_ID } from './marked-rows'
import { failsToConvert } from './operations/change-type'
import { asText } from './operations/text-sql'
import { rowEffect } from './row-effects'

export const SAMPLE_ROWS = 50_000

const INPUT = internalName('input')
const SAMPLE = internalName('sample')

type Preview = Omit<StepPreview, 'dataset'> & { select: string }

/** What a checked step, whose result has the columns `after`, does to `input`. `select` gives the marked rows. */
export async function previewStep(
  connection: Connection,
  input: Relation,
  given: Step,
  after: Column[],
): Promise<Preview> {
  // Values that fail are counted and shown, rather than allowed to end the preview.
  const step: Step = given.op === 'change_type' ? { ...given, on_error: 'missing' } : given
  await connection.run(`CREATE TEMP VIEW ${INPUT} AS ${input.sql}`)
  const effect = rowEffect(step)
  const { select: result } = compileStep(step, INPUT)
  const rowsBefore = input.rowCount ?? (await connection.count(input.sql))
  const rowsAfter =
    effect === 'maps' || effect === 'looks-around'
      ? rowsBefore
      : await connection.count(countable(step, result))
  const failures = step.op === 'change_type' ? await conversionFailures(connection, step) : null
  const facts = { rowsBefore, rowsAfter, failures, columns: comparedColumns(input.columns, after) }

  if (effect === 'reshapes') {
    const order = step.op === 'group' || step.op === 'pivot' ? 'ORDER BY ALL' : ''
    return {
      ...facts,
      columns: facts.columns.filter(({ change }) => change !== 'removed'),
      select: `SELECT *, 'added' AS ${MARK_COLUMN} FROM (${result}\n) ${order} LIMIT ${SAMPLE_ROWS}`,
      sample: rowsAfter > SAMPLE_ROWS ? SAMPLE_ROWS : null,
    }
  }

  await connection.run(`
    CREATE TEMP TABLE ${SAMPLE} AS
    SELECT *, row_number() OVER () AS ${ROW_ID} FROM (SELECT * FROM ${INPUT} LIMIT ${SAMPLE_ROWS})`)
  const marked = markedRows(SAMPLE, step, input.columns, after)
  // A join or a union can make many rows of few.
  const isCut =
    rowsBefore > SAMPLE_ROWS || (effect === 'matches' && (await connection.count(marked)) > SAMPLE_ROWS)
  return { ...facts, select: `${marked} LIMIT ${SAMPLE_ROWS}`, sample: isCut ? SAMPLE_ROWS : null }
}

/** A SELECT with as many rows as `result`. Counting keys is much quicker than choosing a row for each. */
function countable(step: Step, result: string): string {
  return step.op === 'drop_duplicates' && step.columns
    ? `SELECT DISTINCT ${identifiers(step.columns)} FROM ${INPUT}`
    : result
}

async function conversionFailures(
  connection: Connection,
  step: StepOf<'change_type'>,
): Promise<StepPreview['failures']> {
  const worst = await connection.tuples<[string, bigint]>(`
    SELECT value, sum(count(*)) OVER ()
    FROM (SELECT ${asText(step.column)} AS value FROM ${INPUT} WHERE ${failsToConvert(step)})
    GROUP BY value ORDER BY count(*) DESC, value LIMIT 5`)
  return { count: Number(worst[0]?.[1] ?? 0), examples: worst.map(([value]) => value) }
}
