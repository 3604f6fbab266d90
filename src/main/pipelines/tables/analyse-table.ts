import type { Column } from '@shared/columns'
import type { Connection } from '../../duckdb/connection'
import { identifier } from '../../duckdb/quote'
import { checkFiles } from '../../ingest'
import { Analysis } from '../analysis/analysis'
import { loadFunctions } from '../analysis/functions'
import type { Strategy } from '../analysis/strategy'
import type { QueryNode } from '../analysis/tree'
import { type Query, tableKey, type TableNode } from '../definition/pipeline'
import type { InputTable } from '../input-table'
import { readsFiles } from './resolve-inputs'
import { lookupSql } from './table-computation'

/** A stream asks for each batch. A node stands for one definition, so only its inputs' columns can differ. */
const analyses = new WeakMap<TableNode, { columns: string; analysis: Analysis }>()

/**
 * Gathers what the analysis needs to know. It runs none of the table's SQL.
 * With `hasViews`, the connection has the node's views already, so its CSV files need not be read again.
 */
export async function analyseTable(
  connection: Connection,
  root: string,
  node: TableNode,
  inputs: readonly Pick<InputTable, 'name' | 'columns'>[],
  { hasViews = false } = {},
): Promise<Analysis> {
  const columns = JSON.stringify(inputs.map((input) => input.columns))
  const known = analyses.get(node)
  if (known?.columns === columns) return known.analysis

  const views = new Map<string, QueryNode>()
  const lookups = new Map<string, Column[]>()
  for (const view of node.views) {
    if (view.kind === 'sql') views.set(tableKey(view.name), rootOf(view.query))
    else {
      const sql = hasViews
        ? `FROM ${identifier(view.name)}`
        : (await checkFiles(root, connection, lookupSql(root, view.file)))[0].sql
      lookups.set(tableKey(view.name), await connection.columns(sql))
    }
  }
  const { incremental, write, partition_by: partitions } = node.spec
  const selected = inputs.filter(({ name }) => node.selectInputs.includes(tableKey(name)))
  const analysis = new Analysis({
    query: rootOf(node.query),
    views,
    lookups,
    inputs: new Map(selected.map((input) => [tableKey(input.name), input.columns])),
    functions: await loadFunctions(connection),
    trees: node.trees,
    readsFiles: readsFiles(node),
    declared: incremental ? { spec: incremental, inputs: node.timedInputs } : null,
    checkedInputs: new Set(node.expectations.flatMap(({ input }) => input ?? [])),
    keepsOrder: write === 'overwrite' && !incremental && partitions.length === 0,
  })
  analyses.set(node, { columns, analysis })
  return analysis
}

/** For a change of these inputs. Null where no row can change, because only expectations read them. */
export function strategyFor(
  analysis: Analysis,
  node: TableNode,
  changed: readonly string[],
): Strategy | null {
  const selected = changed.filter((input) => node.selectInputs.includes(input))
  const dropping = node.tableChecks.find(
    ({ rule, action }) => action === 'drop' && rule.kind === 'references',
  )
  if (dropping && changed.some((input) => referencedInputs(node).includes(input))) {
    const reason = `the expectation ${dropping.name} drops rows by a table that changed`
    return { append: null, otherwise: { kind: 'whole', reason } }
  }
  return selected.length > 0 || analysis.instability ? analysis.strategy(selected) : null
}

/** The inputs that a `references` which drops rows may read. Through a view, that is any of them. */
function referencedInputs({ tableChecks, inputs, views }: TableNode): string[] {
  return tableChecks.flatMap(({ rule, action }) => {
    if (action !== 'drop' || rule.kind !== 'references') return []
    const key = tableKey(rule.table)
    return views.some(({ name, kind }) => kind === 'sql' && tableKey(name) === key) ? inputs : [key]
  })
}

/** For a table whose `incremental` setting the SQL contradicts. */
export function declarationWarning(analysis: Analysis, { name }: TableNode): string | null {
  const verdict = analysis.verdict()
  if (verdict?.kind !== 'contradicted') return null
  return `The SQL of ${name} contradicts its incremental setting: ${verdict.reason}. It is recomputed whole. Remove the setting, and Tarn does the least work that the SQL allows.`
}

function rootOf({ tree }: Query): QueryNode {
  return tree.node as unknown as QueryNode
}
