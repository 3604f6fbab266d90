import type { Origin } from './origin'
import {
  findColumn,
  type Flow,
  isChanging,
  type Relation,
  type SortKey,
  type Tracer,
  UNCHANGING,
  Unprovable,
  withAliases,
} from './relation'
import { isComplete, Resolver, type Scope, type ScopeColumn } from './scope'
import { numberBounds } from './time-spans'
import {
  type CommonTable,
  conjuncts,
  constant,
  descendants,
  type Expression,
  operandsOf,
  operator,
  type TableRef,
} from './tree'
import type { Value } from './values'

export interface From extends Flow {
  scope: Scope
  order?: SortKey[]
  groupedBy?: Value[]
  outerJoin?: OuterJoin
}

/** An outer join of which only the optional side changes, row by row. */
export interface OuterJoin {
  /** As an inner join. On the changed rows, it finds the rows of the other side that they affect. */
  matches: TableRef
  kept: Scope
  optional: Scope
}

type Pair = readonly [Value, Value]

const ONE_COLUMN_FUNCTIONS = new Set(['range', 'generate_series', 'unnest'])
/** Each outer join can triple them. */
const MAX_ORIGINS = 200

export function traceFrom(tracer: Tracer, table: TableRef, commonTables: readonly CommonTable[]): From {
  refuseChangingSubqueries(tracer, operandsOf({ ...table, left: null, right: null }), commonTables)
  if (table.type === 'EMPTY') return { origins: [], isRowByRow: true, scope: { tables: [], columns: [] } }
  if (table.left && table.right && !table.alias) {
    const [left, right] = [
      traceFrom(tracer, table.left, commonTables),
      traceFrom(tracer, table.right, commonTables),
    ]
    return traceJoin(tracer, table, left, right)
  }
  const relation = withAliases(traceTable(tracer, table, commonTables), table.column_name_alias)
  const alias = table.alias || table.table_name || table.function?.function_name || ''
  const columns = relation.columns?.map((column) => ({ ...column, table: alias })) ?? null
  return { ...relation, scope: { tables: [{ alias, columns }], columns: columns ?? [] } }
}

/** A subquery that reads only unchanged tables is a function of its row, like any other. */
export function refuseChangingSubqueries(
  tracer: Tracer,
  expressions: readonly (Expression | null | undefined)[],
  commonTables: readonly CommonTable[],
): void {
  for (const { subquery } of descendants(expressions)) {
    const [origin] = subquery ? tracer.query(subquery.node, commonTables).origins : []
    if (origin) throw new Unprovable(`a subquery in an expression reads ${origin.input}`)
  }
}

export function equalities(resolver: Resolver, condition: Expression | null | undefined): Pair[] {
  return conjuncts(condition).flatMap(({ type, left, right }) =>
    left && right && (type === 'COMPARE_EQUAL' || type === 'COMPARE_NOT_DISTINCT_FROM')
      ? [[resolver.valueOf(left), resolver.valueOf(right)] as const]
      : [],
  )
}

function traceTable(tracer: Tracer, table: TableRef, commonTables: readonly CommonTable[]): Relation {
  if (table.type === 'BASE_TABLE')
    return tracer.table(table.table_name ?? '', table.schema_name ? [] : commonTables)
  if (table.subquery) return tracer.query(table.subquery.node, commonTables)
  if (table.values) return traceValues(tracer, table.values)
  if (table.function) {
    const { function_name: name = '', children = [] } = table.function
    const hasOneColumn =
      ONE_COLUMN_FUNCTIONS.has(name) &&
      table.with_ordinality !== 'WITH_ORDINALITY' &&
      (name !== 'unnest' || children.length === 1)
    return { ...UNCHANGING, columns: hasOneColumn ? [{ name, value: tracer.values.unknown() }] : null }
  }
  if (!table.source) throw new Unprovable('its FROM clause is of a kind that Tarn does not follow')
  const { origins, isRowByRow } = traceFrom(tracer, table.source, commonTables)
  if (table.aggregates?.length && origins.length > 0) throw new Unprovable('it has a PIVOT')
  return {
    origins: origins.map((each) => each.renamed([], [], 'it has an UNPIVOT')),
    isRowByRow,
    columns: null,
  }
}

function traceValues(tracer: Tracer, rows: Expression[][]): Relation {
  const resolver = new Resolver(tracer, { tables: [], columns: [] })
  const columns = (rows[0] ?? []).map((_, index) => {
    const numbers = rows.flatMap((row) => numberBounds(resolver.valueOf(row[index] ?? constant(null))) ?? NaN)
    const bounds = numbers.reduce<[number, number]>(
      ([low, high], number) => [Math.min(low, number), Math.max(high, number)],
      [Infinity, -Infinity],
    )
    const value = { ...tracer.values.unknown(), bounds: Number.isNaN(bounds[0]) ? undefined : bounds }
    return { name: `col${index}`, value }
  })
  return { ...UNCHANGING, columns }
}

/** One side of a join. Where an outer join can fill it with nulls, its columns are new values. */
interface Side extends From {
  isNullable: boolean
  /** Each column's value before the join and after it. */
  pairs: Pair[]
}

function traceJoin(tracer: Tracer, join: TableRef, leftFrom: From, rightFrom: From): From {
  const { join_type: type = '', ref_type: kind } = join
  const onlyFilters = type === 'SEMI' || type === 'ANTI'
  const isKnown = ['INNER', 'LEFT', ...(kind === 'ASOF' ? [] : ['RIGHT', 'FULL', 'SEMI', 'ANTI'])].includes(
    type,
  )
  const areComplete = isComplete(leftFrom.scope) && isComplete(rightFrom.scope)
  const common = leftFrom.scope.columns.filter(({ name }) => findColumn(rightFrom.scope.columns, name))
  const using = kind === 'NATURAL' ? common.map(({ name }) => name) : (join.using_columns ?? [])
  if (!isKnown || common.some(({ name }) => kind === 'NATURAL' && name === ''))
    throw new Unprovable('it has a kind of join that Tarn does not follow')

  const before = new Resolver(tracer, joinScopes(leftFrom.scope, rightFrom.scope))
  // The last USING column of an ASOF join is compared by order.
  const matched = (kind === 'ASOF' ? using.slice(0, -1) : using).flatMap((name) => {
    const [a, b] = [leftFrom, rightFrom].map(({ scope }) => findColumn(scope.columns, name)?.value)
    return a && b && areComplete ? [[a, b] as const] : []
  })
  const equal = [...matched, ...equalities(before, join.condition)]
  const left = asSide(tracer, leftFrom, type === 'RIGHT' || type === 'FULL')
  const right = asSide(tracer, rightFrom, type === 'LEFT' || type === 'FULL')

  // A changed row on the right decides whether left rows stay, or which other row they are joined to.
  const decides = onlyFilters || kind === 'ASOF'
  const name = `${kind === 'ASOF' ? kind : type} JOIN`
  const origins = [
    ...left.origins.flatMap((origin) => joinedOrigins(origin, equal, left, right, name)),
    ...right.origins.flatMap((origin) =>
      decides
        ? origin.equating(equal).renamed(left.pairs, [], { keysOf: `its ${name}` })
        : joinedOrigins(origin, equal, right, left, name),
    ),
  ]
  if (origins.length > MAX_ORIGINS) throw new Unprovable('it has too many outer joins')
  const [changing, other] = [left, right].filter(isChanging)
  const isRowByRow =
    !changing || (!other && changing.isRowByRow && !changing.isNullable && !(decides && changing === right))
  const outerJoin = other ? undefined : outerJoinOf(join, left, right)
  if (onlyFilters) return { origins, isRowByRow, outerJoin, scope: left.scope }
  const isMerged = using.length > 0 || kind === 'NATURAL'
  const scope =
    isMerged && !areComplete
      ? { tables: joinScopes(left.scope, right.scope).tables, columns: [] }
      : mergeUsing(tracer, type, using, left.scope, right.scope)
  return { origins, isRowByRow, outerJoin, scope }
}

/** Where at most one side changes: this join, or one on its left whose values pass through it as they are. */
function outerJoinOf(join: TableRef, left: Side, right: Side): OuterJoin | undefined {
  if (left.outerJoin) return left.isNullable ? undefined : left.outerJoin
  const [kept, optional] = left.isNullable ? [right, left] : [left, right]
  const isPlain = join.ref_type !== 'ASOF' && optional.isNullable && !kept.isNullable
  return isPlain && isChanging(optional) && optional.isRowByRow
    ? { matches: { ...join, join_type: 'INNER' }, kept: kept.scope, optional: optional.scope }
    : undefined
}

/** The kinds of joined row that a changed row on one side can make or unmake. */
function joinedOrigins(origin: Origin, equal: Pair[], own: Side, other: Side, join: string): Origin[] {
  const matched = origin.equating(equal)
  if (!own.isNullable) return [other.isNullable ? origin : matched]
  const nulls = ({ pairs }: Side): Value[] => pairs.map(([, after]) => after)
  const reason = { keysOf: `its ${join}` }
  return [
    matched.renamed([...own.pairs, ...other.pairs]),
    // The other side's row, as it stands while it has no match.
    matched.renamed(other.pairs, nulls(own), reason),
    ...(other.isNullable ? [origin.renamed(own.pairs, nulls(other))] : []),
  ]
}

function asSide({ values }: Tracer, from: From, isNullable: boolean): Side {
  const { tables, columns } = from.scope
  const pairs = new Map<string, Pair>()
  const after = (column: ScopeColumn): ScopeColumn => {
    const { value } = column
    const pair = pairs.get(value.id) ?? [value, isNullable ? values.unknown(value.type) : value]
    pairs.set(value.id, pair)
    return { ...column, value: pair[1] }
  }
  const scope = {
    tables: tables.map((table) => ({ ...table, columns: table.columns?.map(after) ?? null })),
    columns: columns.map(after),
  }
  return { ...from, scope, isNullable, pairs: [...pairs.values()] }
}

function joinScopes(left: Scope, right: Scope): Scope {
  return { tables: [...left.tables, ...right.tables], columns: [...left.columns, ...right.columns] }
}

function mergeUsing({ values }: Tracer, type: string, using: string[], left: Scope, right: Scope): Scope {
  const twins = new Map(
    using.map((name) => [findColumn(left.columns, name), findColumn(right.columns, name)]),
  )
  const merged = left.columns.map((column) => {
    const twin = twins.get(column)?.value
    if (!twin || type === 'INNER' || type === 'LEFT') return column
    const either = operator('OPERATOR_COALESCE', constant(null), constant(null))
    return { ...column, value: type === 'RIGHT' ? twin : values.call(either, [column.value, twin]) }
  })
  const rest = right.columns.filter((column) => ![...twins.values()].includes(column))
  return joinScopes({ ...left, columns: merged }, { ...right, columns: rest })
}
