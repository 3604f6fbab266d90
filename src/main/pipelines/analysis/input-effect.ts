import type { Narrowing, Origin, Term } from './origin'
import { type NamedValue, Unprovable } from './relation'
import { type Reach, widest } from './time-reach'
import { type Statement, trace } from './trace'
import { followsFrom } from './values'

/** Which rows of the result a changed row of one input can affect. */
export interface InputEffect {
  origins: Origin[]
  isRowByRow: boolean
  /** By column of the result: for each origin, the value that the affected rows have there. */
  keys: Map<string, Term[]>
  /** By column of the result: how near to the changed row's time the affected rows lie. */
  reaches: Map<string, Reach>
  /** What in the SQL is to blame, where there are no keys or no reaches. */
  obstacle: Narrowing
}

export function inputEffect(statement: Statement, input: string, throughJoins = false): InputEffect {
  try {
    const { origins, columns, isRowByRow } = trace(statement, new Set([input]), throughJoins)
    const named = (columns ?? []).filter(({ name }) => name !== '')
    const unkeyed = origins.find(
      (origin) => !named.some(({ value }) => origin.termOf(value)?.isConstant === false),
    )
    const obstacle = columns
      ? ((unkeyed ?? origins.find(({ narrowedBy }) => narrowedBy))?.narrowedBy ?? { keysOf: 'its SELECT' })
      : 'its columns are known only once it runs'
    return { origins, isRowByRow, keys: keysOf(origins, named), reaches: reachesOf(origins, named), obstacle }
  } catch (error) {
    if (!(error instanceof Unprovable)) throw error
    return { origins: [], isRowByRow: false, keys: new Map(), reaches: new Map(), obstacle: error.message }
  }
}

function keysOf(origins: readonly Origin[], columns: readonly NamedValue[]): Map<string, Term[]> {
  const keys = columns.flatMap((column) => {
    const terms = origins.flatMap((origin) => origin.termOf(column.value) ?? [])
    return terms.length === origins.length && terms.some((term) => !term.isConstant)
      ? [{ ...column, terms }]
      : []
  })
  // A key that follows from the others tells no more groups apart.
  const needed = keys.reduceRight((kept, key) => {
    const others = kept.filter((other) => other !== key)
    return followsFrom(key.value, new Set(others.map(({ value }) => value.id))) ? others : kept
  }, keys)
  return new Map(needed.map(({ name, terms }) => [name, terms]))
}

function reachesOf(origins: readonly Origin[], columns: readonly NamedValue[]): Map<string, Reach> {
  return new Map(
    columns.flatMap(({ name, value }) => {
      const reaches = origins.flatMap((origin) => origin.reachOf(value) ?? [])
      const isShared =
        reaches.length === origins.length && new Set(reaches.map(({ column }) => column)).size === 1
      return isShared ? [[name, reaches.reduce(widest)] as const] : []
    }),
  )
}
