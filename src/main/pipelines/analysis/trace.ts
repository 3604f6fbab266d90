import { type Column, isTemporal } from '@shared/columns'
import type { Functions } from './functions'
import { Origin } from './origin'
import {
  findColumn,
  isChanging,
  type NamedValue,
  type Relation,
  type Tracer,
  UNCHANGING,
  Unprovable,
  withAliases,
} from './relation'
import { Resolver } from './scope'
import { exactReach } from './time-reach'
import { refuseChangingSubqueries } from './trace-from'
import { orderOf, traceSelect } from './trace-select'
import { columnRef, type CommonTable, fold, operandsOf, type QueryNode } from './tree'
import { Values } from './values'

/** A SELECT with all that its names can mean. The maps' keys are in lower case. */
export interface Statement {
  query: QueryNode
  views: ReadonlyMap<string, QueryNode>
  inputs: ReadonlyMap<string, readonly Column[]>
  /** The tables that change only with the definition. */
  lookups: ReadonlyMap<string, readonly Column[]>
  functions: Functions
}

export interface Trace extends Relation {
  /** The unchanged inputs whose rows a UNION ALL adds to those of the changed ones. */
  alongside: Set<string>
}

/** A CTE is traced wherever it is used, so a chain of them can multiply the work. */
const MAX_QUERIES = 3000
/** Stands for a recursive CTE within itself. */
const RECURSION: QueryNode = { type: 'RECURSION' }

/** How the result responds when these inputs change and the others do not. Throws `Unprovable`. */
export function trace(statement: Statement, changed: ReadonlySet<string>, throughJoins = false): Trace {
  const tracer = new StatementTracer(statement, changed, throughJoins)
  return { ...tracer.query(statement.query, []), alongside: tracer.alongside }
}

class StatementTracer implements Tracer {
  readonly values = new Values()
  readonly functions: Functions
  readonly alongside = new Set<string>()
  private readonly inputsRead: string[] = []
  private queries = 0

  constructor(
    private readonly statement: Statement,
    private readonly changed: ReadonlySet<string>,
    readonly throughJoins: boolean,
  ) {
    this.functions = statement.functions
  }

  query(node: QueryNode, outer: readonly CommonTable[]): Relation {
    if (++this.queries > MAX_QUERIES) throw new Unprovable('its SQL is too large to analyse')
    if (node === RECURSION) return UNCHANGING
    const commonTables = [...outer, ...(node.cte_map?.map ?? [])]
    const relation =
      node.type === 'SELECT_NODE' ? traceSelect(this, node, commonTables) : this.compound(node, commonTables)
    if (isChanging(relation) && node.modifiers?.some(({ type }) => type.startsWith('LIMIT')))
      throw new Unprovable('it has a LIMIT or an OFFSET')
    return relation
  }

  table(name: string, commonTables: readonly CommonTable[]): Relation {
    const index = commonTables.map(({ key }) => fold(key)).lastIndexOf(fold(name))
    const common = commonTables[index]?.value
    if (common)
      return withAliases(this.query(common.query.node, commonTables.slice(0, index)), common.aliases)

    const { views, inputs, lookups } = this.statement
    const key = name.toLowerCase()
    const view = views.get(key)
    if (view) return withAliases(this.query(view, []))
    const stored = inputs.get(key) ?? lookups.get(key)
    if (!stored) throw new Unprovable(`the columns of ${name} are not known`)
    if (inputs.has(key)) this.inputsRead.push(key)
    const columns = stored.map(({ name, type, kind }) => ({
      name,
      value: this.values.unknown(type),
      node: columnRef(name),
      reach: isTemporal(kind) ? exactReach(name) : undefined,
    }))
    return {
      columns,
      isRowByRow: true,
      origins: this.changed.has(key) ? [Origin.of(key, null, columns)] : [],
    }
  }

  private compound(node: QueryNode, commonTables: readonly CommonTable[]): Relation {
    const { left, right, cte_name: recursive } = node
    if (!left || !right) throw new Unprovable('its SQL is of a kind that Tarn does not follow')
    refuseChangingSubqueries(this, operandsOf(node.modifiers ?? []), commonTables)
    if (node.type === 'SET_OPERATION_NODE') {
      const branches = [left, right].map((branch) => {
        const first = this.inputsRead.length
        const relation = this.query(branch, commonTables)
        return { ...relation, inputs: this.inputsRead.slice(first) }
      })
      return this.setOperation(node, branches)
    }
    const itself = { key: recursive ?? '', value: { aliases: [], query: { node: RECURSION } } }
    if (
      isChanging(this.query(left, commonTables)) ||
      isChanging(this.query(right, [...commonTables, itself]))
    )
      throw new Unprovable('it has a recursive CTE')
    return UNCHANGING
  }

  private setOperation(node: QueryNode, branches: (Relation & { inputs: string[] })[]): Relation {
    const isByName = node.setop_type === 'UNION_BY_NAME'
    const name = node.setop_type?.replace('_BY_NAME', '') ?? ''
    const isUnionAll = name === 'UNION' && node.setop_all === true
    const [left, right] = branches.map(({ columns }) => columns)
    const isListed = left && right && !(isByName && [...left, ...right].some((column) => column.name === ''))
    const added = isByName ? (right ?? []).filter((column) => !findColumn(left ?? [], column.name)) : []
    const inBranch = (columns: NamedValue[] | null, name: string, index: number): NamedValue | undefined =>
      isByName ? findColumn(columns, name) : columns?.[index]

    const columns = (isListed ? [...left, ...added] : []).map(({ name }, index) => {
      const types = new Set(
        branches.flatMap((branch) => inBranch(branch.columns, name, index)?.value.type ?? []),
      )
      return { name, value: this.values.unknown(types.size === 1 ? [...types][0] : undefined) }
    })
    const origins = branches.flatMap((branch) => {
      // A value that the other branch's type would convert is no longer its term.
      const pairs = columns.flatMap(({ name, value }, index) => {
        const own = inBranch(branch.columns, name, index)?.value
        return own?.type === value.type ? [[own, value] as const] : []
      })
      const isConverted = pairs.length < (branch.columns?.length ?? 0)
      const keys = columns.map(({ value }) => value)
      return branch.origins.map((origin) => {
        const renamed = origin.renamed(
          pairs,
          [],
          isConverted ? `the columns of its ${name} may differ in type` : undefined,
        )
        return isUnionAll ? renamed : renamed.combinedBy(keys, { keysOf: `its ${name}` })
      })
    })

    const unchanging = origins.length > 0 ? branches.filter((branch) => !isChanging(branch)) : []
    if (isUnionAll) for (const input of unchanging.flatMap(({ inputs }) => inputs)) this.alongside.add(input)
    const resolver = new Resolver(this, { tables: [], columns: [] })
    resolver.outputs.push(...columns)
    return {
      columns: isListed ? columns : null,
      origins,
      isRowByRow:
        origins.length === 0 ||
        (isUnionAll && unchanging.length === 0 && branches.every((branch) => branch.isRowByRow)),
      order: orderOf(node, resolver),
    }
  }
}
