import type { Origin } from './origin'
import { type CommonTable, fold, type QueryNode } from './tree'
import type { Value, Values } from './values'
import type { Functions } from './functions'

export interface NamedValue {
  /** Empty where DuckDB makes one up. */
  name: string
  value: Value
}

export interface SortKey {
  value: Value
  /** As SQL, such as `DESC NULLS FIRST`. */
  direction: string
}

/** How a set of rows responds when some inputs change. */
export interface Flow {
  /** None where it reads no changed input. */
  origins: Origin[]
  /** True where each changed row adds or removes rows of its own, whatever the other changed rows are. */
  isRowByRow: boolean
}

export interface Relation extends Flow {
  /** Null where only DuckDB's binder can tell them, as after COLUMNS(…). */
  columns: NamedValue[] | null
  /** The order that an ORDER BY has given the rows. */
  order?: SortKey[]
  /** Set where it has exactly one row for each group of rows that come one by one: the groups' keys. */
  groupedBy?: Value[]
}

/** What the tracing of one SELECT is lent by that of the whole statement. */
export interface Tracer {
  values: Values
  functions: Functions
  /** Whether terms may be evaluated on joined rows, and so use the columns of unchanged tables. */
  throughJoins: boolean
  query(node: QueryNode, commonTables: readonly CommonTable[]): Relation
  /** A CTE, a view or an input. */
  table(name: string, commonTables: readonly CommonTable[]): Relation
}

/** Ends an analysis that can prove nothing. The message is a clause for the user. */
export class Unprovable extends Error {}

export const UNCHANGING: Relation = { columns: null, origins: [], isRowByRow: true }

export function isChanging({ origins }: Flow): boolean {
  return origins.length > 0
}

export function findColumn<Column extends NamedValue>(
  columns: readonly Column[] | null,
  name: string,
): Column | undefined {
  return columns?.find((column) => fold(column.name) === fold(name))
}

/** The columns as another query sees them. DuckDB renames a repeated one, perhaps to the name of a later one. */
export function withAliases({ columns, ...flow }: Relation, aliases: readonly string[] = []): Relation {
  const names = columns?.map(({ name }, index) => aliases[index] ?? name) ?? []
  const isRepeat = names.map((name, index) => name !== '' && names.map(fold).indexOf(fold(name)) < index)
  const isUnsure = (name: string, index: number): boolean =>
    isRepeat[index] === true || (isRepeat.includes(true) && /[_:]\d+$/.test(name))
  const known = names.map((name, index) => (isUnsure(name, index) ? '' : name))
  return {
    ...flow,
    columns: columns?.map(({ value }, index) => ({ name: known[index] ?? '', value })) ?? null,
  }
}
