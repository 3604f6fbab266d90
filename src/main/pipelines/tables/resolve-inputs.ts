import { TarnError } from '@shared/errors'
import { type Query, tableKey, type TableNode } from '../definition/pipeline'
import type { InputTable, TableLookup } from '../input-table'

function queriesOf({ views, query }: TableNode): Query[] {
  return [...views.flatMap((view) => (view.kind === 'sql' ? [view.query] : [])), query]
}

export function readsFiles(node: TableNode): boolean {
  return queriesOf(node).some((query) => query.readsFiles)
}

/** The node's inputs at their latest versions. A missing one is reported where the SQL names it. */
export function resolveInputs(node: TableNode, findTable: TableLookup): Promise<InputTable[]> {
  return Promise.all(
    node.inputs.map(async (key) => {
      const input = await findTable(key)
      if (input) return input
      const mentions = queriesOf(node).flatMap(({ file, tables }) =>
        tables.map(({ name, line }) => ({ name, file, line })),
      )
      for (const { rule, place } of node.tableChecks)
        if (rule.kind === 'references') mentions.push({ name: rule.table, ...place })
      const { name = key, file, line } = mentions.find((mention) => tableKey(mention.name) === key) ?? {}
      throw new TarnError(`There is no table named ${name}.`, {
        file,
        line,
        hint: 'Check the spelling, or first run the pipeline that builds it.',
      })
    }),
  )
}
