import type { Cell, Column } from '@shared/columns'
import type { Example, Inference } from '@shared/contract/by-example'
import { TarnError } from '@shared/errors'
import type { Connection } from '../../duckdb/connection'
import { type Proposal, propose } from './propose'
import { evaluate, type Inputs, MAX_INPUT_LENGTH, sampleRows, selectRows } from './rows'
import { cheapest } from './rule'

type Checked = Proposal & { values: Cell[] }

const MAX_CANDIDATES = 4
/** A rule that costs this much more than the simplest is not worth the user's time. */
const COST_MARGIN = 2
/** Added for a rule that gives nothing on every row of the sample, and in proportion for fewer. */
const BLANK_COST = 1

/** The expressions over `columns` of `select` that give each example's output. */
export async function inferColumn(
  connection: Connection,
  select: string,
  columns: readonly Column[],
  examples: readonly Example[],
): Promise<Inference> {
  columns.forEach(checkSource)
  const filled = examples.filter(({ output }) => output !== '')
  const inputs = filled.map((example) => checkedInputs(example, columns))
  const wanted = filled.map(({ output }) => output)
  const rows = await sampleRows(connection, select, columns)
  if (filled.length === 0) return { rows, candidates: [], differingRow: null }

  const proposals = await propose(connection, columns, inputs, wanted)
  const tried = await evaluate(connection, selectRows(columns, inputs), proposals)
  const fitting = tried.filter((rule) =>
    wanted.every((value, row) => meaning(rule, rule.values[row]) === meaning(rule, value)),
  )
  const sample = selectRows(columns, rows.length > 0 ? rows : inputs)
  const best = simplestDistinct(await evaluate(connection, sample, fitting))
  const candidates = []
  for (const { sql, words, values } of best) {
    const type = await connection.value<string>(`SELECT typeof(${sql}) FROM (${sample}) LIMIT 1`)
    candidates.push({ expression: sql, words, type, values: values.slice(0, rows.length) })
  }
  return { rows, candidates, differingRow: best.length > 1 ? mostTellingRow(best, rows) : null }
}

function checkSource({ name, kind }: Column): void {
  if (kind !== 'nested' && kind !== 'binary') return
  throw new TarnError(`Examples cannot read "${name}", which holds ${kind} values.`, {
    hint: 'Change its type to text first.',
  })
}

function checkedInputs({ inputs }: Example, columns: readonly Column[]): Inputs {
  const usable = inputs
    .filter((value) => value !== null)
    .filter((value) => value.length <= MAX_INPUT_LENGTH * 2)
  if (inputs.length === columns.length && usable.length === columns.length) return usable
  throw new TarnError('An example has a source value that is missing or too long.', {
    hint: 'Remove that example and add another row.',
  })
}

/** As numbers, 3.10 and 3.1 are the same. As text they are not. */
function meaning({ isText }: Proposal, value: Cell = null): Cell {
  return isText || value === null ? value : value.replace(/(\.\d*?)0+$/, '$1').replace(/\.$/, '')
}

function simplestDistinct(rules: readonly Checked[]): Checked[] {
  const weighed = rules.map((rule) => ({
    ...rule,
    cost: rule.cost + (BLANK_COST * rule.values.filter((value) => !value).length) / rule.values.length,
  }))
  const ranked = cheapest(weighed, weighed.length)
  const limit = (ranked[0]?.cost ?? 0) + COST_MARGIN
  const distinct = new Map<string, Checked>()
  for (const rule of ranked.filter(({ cost }) => cost <= limit)) {
    const behaviour = JSON.stringify(rule.values.map((value) => meaning(rule, value)))
    if (!distinct.has(behaviour)) distinct.set(behaviour, rule)
  }
  return [...distinct.values()].slice(0, MAX_CANDIDATES)
}

function mostTellingRow(rules: readonly Checked[], rows: readonly Inputs[]): number {
  const outcomes = rows.map((_, row) => new Set(rules.map((rule) => meaning(rule, rule.values[row]))).size)
  return outcomes.indexOf(Math.max(...outcomes))
}
