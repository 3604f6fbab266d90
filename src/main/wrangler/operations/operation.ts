import type { ColumnKind } from '@shared/columns'
import type { StepValue } from '@shared/wrangler/step-parts'
import type { StepOf, StepOp } from '@shared/wrangler/step-schema'
import { identifier } from '../../duckdb/quote'

export interface Requirement {
  kinds: readonly ColumnKind[]
  description: string
}

export const TEXT: Requirement = { kinds: ['text'], description: 'text' }
export const NUMBER: Requirement = { kinds: ['integer', 'decimal', 'float'], description: 'a number' }
export const TIME: Requirement = { kinds: ['date', 'timestamp'], description: 'a date or a timestamp' }

/** An input column that a step names, with the constants that it compares with it or puts in it. */
export interface ColumnUse {
  column: string
  needs?: Requirement
  values?: StepValue[]
}

/** A step's SELECT, and what must hold of its input for that to mean what the step says. */
export interface StepSql {
  select: string
  uses: ColumnUse[]
  /** The columns that it creates. */
  adds?: string[]
  /** The input columns that it passes on, where that is not all of them. */
  keeps?: (column: string) => boolean
}

/** `from` is the quoted name of the rows so far. */
export type Operation<Op extends StepOp> = (step: StepOf<Op>, from: string) => StepSql
export type Operations<Op extends StepOp> = { [Each in Op]: Operation<Each> }

export function using(columns: readonly string[] = []): ColumnUse[] {
  return columns.map((column) => ({ column }))
}

export function named(expression: string, name: string): string {
  return `${expression} AS ${identifier(name)}`
}

export function selectList(items: readonly string[], from: string): string {
  const line = items.join(', ')
  const isShort = line.length <= 72 && !line.includes('\n')
  return `SELECT${isShort ? ` ${line}` : `\n  ${items.join(',\n  ')}`}\nFROM ${from}`
}

/** Puts an expression in a new column `as`, or else in place of `column`. */
export function assign(
  { column, as }: { column: string; as?: string },
  expression: string,
  from: string,
): Omit<StepSql, 'uses'> {
  return as === undefined
    ? { select: selectList([`* REPLACE (${named(expression, column)})`], from) }
    : append([[as, expression]], from)
}

export function append(columns: [name: string, expression: string][], from: string): Omit<StepSql, 'uses'> {
  return {
    select: selectList(['*', ...columns.map(([name, expression]) => named(expression, name))], from),
    adds: columns.map(([name]) => name),
  }
}
