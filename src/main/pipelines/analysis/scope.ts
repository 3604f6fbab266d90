import { findColumn, type NamedValue, type Tracer } from './relation'
import {
  constant,
  descendants,
  type Expression,
  fold,
  operandsOf,
  operator,
  type QualifiedName,
} from './tree'
import type { Value } from './values'

export interface ScopeColumn extends NamedValue {
  /** The alias of its table, or empty. */
  table: string
}

/** The names that a FROM clause offers. */
export interface Scope {
  tables: { alias: string; columns: ScopeColumn[] | null }[]
  /** What `*` stands for, with each USING column once. It lacks those of a table whose columns are unknown. */
  columns: ScopeColumn[]
}

const SCALAR_CLASSES = new Set([
  'CONSTANT',
  'CAST',
  'CASE',
  'COMPARISON',
  'CONJUNCTION',
  'BETWEEN',
  'OPERATOR',
])

export function isComplete({ tables }: Scope): boolean {
  return tables.every(({ columns }) => columns !== null)
}

/** Gives expressions their values, finding names as DuckDB's binder does. What it is unsure of is unknown. */
export class Resolver {
  /** The select list so far, whose aliases other expressions may use. */
  readonly outputs: NamedValue[] = []

  constructor(
    private readonly tracer: Pick<Tracer, 'values' | 'functions'>,
    private readonly scope: Scope,
  ) {}

  /** `mayPreferAlias` is for the clauses in which a name that is both a column and an alias could be either. */
  valueOf(node: Expression, mayPreferAlias = false): Value {
    const { values } = this.tracer
    if (node.column_names) return this.named(node.column_names, mayPreferAlias) ?? values.unknown()
    if (this.isScalar(node))
      return values.call(
        node,
        operandsOf(node).map((each) => this.valueOf(each, mayPreferAlias)),
      )
    const { function_name: name = '', children = [] } = node
    if (node.class !== 'FUNCTION' || children.length > 1 || (node.schema && node.schema !== 'main'))
      return values.unknown()
    const of = children[0] && this.valueOf(children[0], mayPreferAlias).type
    const value = values.unknown(name === 'min' || name === 'max' ? of : undefined)
    return node.distinct || node.export_state ? value : { ...value, aggregate: { name, of } }
  }

  /** For GROUP BY, ORDER BY and DISTINCT ON, where a number is a place in the select list. */
  keyOf(node: Expression, clause: 'group' | 'order'): Value {
    const [name = '', field] = node.column_names ?? []
    const place = node.value?.type.id === 'INTEGER' ? Number(node.value.value) : undefined
    if (place !== undefined) return this.outputs[place - 1]?.value ?? this.tracer.values.unknown()
    const aliased = clause === 'order' && name && !field ? this.aliased(name) : undefined
    return aliased ?? this.valueOf(node, clause === 'order')
  }

  /** Whether the names in the expression are all columns of the FROM clause. */
  isLocal(node: Expression): boolean {
    return descendants([node]).every(
      ({ class: kind, column_names: path }) => kind !== 'SUBQUERY' && (!path || this.column(path)),
    )
  }

  /** The columns that a star stands for. Null where they are unknown. */
  expand(star: Expression): NamedValue[] | null {
    const { relation_name: table, exclude_list = [], qualified_exclude_list = [] } = star
    const all = table ? this.table(table)?.columns : isComplete(this.scope) && this.scope.columns
    if (!all || star.columns || star.expr) return null
    const excluded = [...exclude_list.map((column) => ({ table: '', column })), ...qualified_exclude_list]
    const names = (column: ScopeColumn, name: QualifiedName): boolean =>
      fold(name.column) === fold(column.name) && (!name.table || fold(name.table) === fold(column.table))
    const replacements = (star.replace_list ?? []).map(({ key, value }) => ({
      table: '',
      column: key,
      value,
    }))
    const mentioned = [...excluded, ...replacements, ...(star.rename_list ?? []).map(({ key }) => key)]
    if (mentioned.some((name) => all.filter((column) => names(column, name)).length !== 1)) return null
    return all
      .filter((column) => !excluded.some((name) => names(column, name)))
      .map((column) => {
        const replacement = replacements.find((name) => names(column, name))
        return {
          name: star.rename_list?.find(({ key }) => names(column, key))?.value ?? column.name,
          value: replacement ? this.tracer.values.asColumn(this.valueOf(replacement.value)) : column.value,
        }
      })
  }

  private isScalar({ class: kind, type, function_name: name = '', schema, expr }: Expression): boolean {
    if (kind === 'FUNCTION')
      return this.tracer.functions.get(name) === 'scalar' && (!schema || schema === 'main')
    // With text on its right, an arrow takes a field from JSON.
    if (kind === 'LAMBDA') return expr?.value?.type.id === 'VARCHAR'
    return SCALAR_CLASSES.has(kind) && type !== 'GROUPING_FUNCTION'
  }

  private named(path: string[], mayPreferAlias: boolean): Value | undefined {
    const column = this.column(path)
    const [name = '', field] = path
    if (field !== undefined) return column
    if (column) {
      const isDoubtful =
        mayPreferAlias && findColumn(this.outputs, name) && this.aliased(name)?.id !== column.id
      return isDoubtful ? undefined : column
    }
    return isComplete(this.scope) && !this.table(name) ? this.aliased(name) : undefined
  }

  private aliased(name: string): Value | undefined {
    const [only, other] = this.outputs.filter((output) => fold(output.name) === fold(name))
    return other ? this.tracer.values.unknown() : only?.value
  }

  private column([first = '', ...rest]: string[]): Value | undefined {
    const table = rest.length > 0 ? this.table(first) : undefined
    const [name = '', ...fields] = table ? rest : [first, ...rest]
    const { values } = this.tracer
    const column = findColumn(table ? table.columns : this.scope.columns, name)
    return (
      column &&
      fields.reduce((value, field) => {
        const key = constant(field)
        return values.call(operator('STRUCT_EXTRACT', constant(null), key), [value, values.call(key, [])])
      }, column.value)
    )
  }

  private table(alias: string): Scope['tables'][number] | undefined {
    const [only, other] = this.scope.tables.filter((table) => fold(table.alias) === fold(alias))
    return other ? { alias, columns: null } : only
  }
}
