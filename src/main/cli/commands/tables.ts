import type { TableSummary } from '@shared/contract/tables'
import { listing } from '../listing'
import { withFolder } from '../open-workspace'
import { note, print, printJson } from '../terminal'

const layerOrder: Record<TableSummary['layer'], number> = { bronze: 0, silver: 1, gold: 2, other: 3 }

export async function tables(folder: string, { json }: { json?: boolean }): Promise<void> {
  const found = await withFolder(folder, (workspace) => workspace.call('tables.list', {}))
  if (json) printJson(found.map(publishedFields))
  else printTables(found)
}

export function printTables(found: TableSummary[]): void {
  if (found.length === 0) return note('This folder has no tables yet.')
  print(
    listing(
      [...found].sort((a, b) => layerOrder[a.layer] - layerOrder[b.layer]),
      {
        Table: ({ name }) => name,
        Layer: ({ layer }) => layer,
        Format: ({ format }) => format,
        Rows: ({ rows }) => rows,
        Version: ({ version }) => version,
      },
    ),
  )
  for (const { name, error } of found) if (error) note(`warning: ${name}: ${error}`)
}

/** Scripts rely on these, so a field that the window gains does not appear here by accident. */
function publishedFields({ name, layer, format, path, rows, version, error }: TableSummary): object {
  return { name, layer, format, path, rows, version, error }
}
