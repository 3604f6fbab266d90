import { type Cell, type Column, isTemporal } from '@shared/columns'
import type { Connection } from '../../duckdb/connection'
import { identifier } from '../../duckdb/quote'
import { concatenations } from './concatenations'
import { numberRules } from './number-rules'
import { evaluate, type Inputs, selectRows } from './rows'
import type { Piece, Rule, TextRule } from './rule'
import { integerRules, textPieces } from './text-pieces'
import { timeRules } from './time-rules'

export interface Proposal extends Rule {
  /** False where the value is a number or a time, which can be written in several ways. */
  isText: boolean
}

/** Rules that may give the wanted values. They are yet to be checked. */
export async function propose(
  connection: Connection,
  columns: readonly Column[],
  inputs: readonly Inputs[],
  wanted: readonly string[],
): Promise<Proposal[]> {
  const readings = columns.flatMap((column, index) => {
    const value = inputs[0]?.[index] ?? ''
    return [...timeRules(column, value), ...numberRules(column, value)]
  })
  const texts = columns.flatMap(({ name, kind }, index): Piece[] => {
    if (isTemporal(kind)) return []
    const values = inputs.map((row) => row[index] ?? '')
    const isText = columns[index]?.type === 'VARCHAR'
    const sql = isText ? identifier(name) : `CAST(${identifier(name)} AS VARCHAR)`
    return [{ sql, words: name, cost: isText ? 1 : 1.4, values }]
  })
  const fields = await evaluate(
    connection,
    selectRows(columns, inputs),
    readings.flatMap(({ text }) => text),
  )
  const pieces = [...fields.filter(isPiece), ...texts.flatMap((text) => textPieces(text, wanted))]
  const typed = [
    ...readings.flatMap((rules) => rules.typed),
    ...texts.flatMap((text) => integerRules(text, wanted)),
  ]
  return [
    ...typed.map((rule) => ({ ...rule, isText: false })),
    ...concatenations(pieces, wanted).map((rule) => ({ ...rule, isText: true })),
  ]
}

function isPiece(rule: TextRule & { values: Cell[] }): rule is Piece {
  return rule.values.every(Boolean)
}
