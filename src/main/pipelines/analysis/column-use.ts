import type { SyntaxNode } from '../../duckdb/syntax-tree'
import { type Expression, findAll, fold, type TableRef } from './tree'

/** How SQL can come to read an input's columns. It goes by names alone, and so may overstate. */
export interface ColumnUse {
  /** In lower case. */
  named: ReadonlySet<string>
  /** Whether a star passes on columns that it does not name. */
  hasStar: boolean
  /** Whether it computes with columns that it does not name: by place, by pattern, or as a whole row. */
  takesAll: boolean
}

export function columnUse(trees: readonly SyntaxNode[]): ColumnUse {
  const nodes = findAll(trees, (node) => node as SyntaxNode & Partial<Expression & TableRef>)
  const names = nodes.flatMap((node) =>
    [...(node.column_names ?? []), ...(node.using_columns ?? []), node.schema ?? []].flat(),
  )
  // A table's name stands for its whole row.
  const tables = new Set(
    nodes.flatMap((node) => (node.class ? [] : fold(node.alias || node.table_name || ''))),
  )
  const takesAll = nodes.some(
    (node) =>
      node.class === 'POSITIONAL_REFERENCE' ||
      node.columns === true ||
      node.ref_type === 'NATURAL' ||
      node.type === 'PIVOT' ||
      node.type === 'SHOW_REF' ||
      (node.type === 'BASE_TABLE' && Boolean(node.column_name_alias?.length)) ||
      node.children?.some((child) => child.class === 'STAR') === true ||
      (node.column_names !== undefined && tables.has(fold(node.column_names.at(-1) ?? ''))) ||
      (Boolean(node.schema) && tables.has(fold(node.schema ?? ''))),
  )
  const hasStar = nodes.some((node) => node.class === 'STAR')
  const pairsByPlace = nodes.some(
    (node) => node.type === 'SET_OPERATION_NODE' && node.setop_type !== 'UNION_BY_NAME',
  )
  return { named: new Set(names.map(fold)), hasStar, takesAll: takesAll || (hasStar && pairsByPlace) }
}

export function mayRead(use: ColumnUse, column: string): boolean {
  return use.hasStar || mayComputeWith(use, column)
}

/** If not, a new column can only add nulls to the stored rows, through a star. */
export function mayComputeWith({ named, takesAll }: ColumnUse, column: string): boolean {
  return takesAll || named.has(fold(column))
}
