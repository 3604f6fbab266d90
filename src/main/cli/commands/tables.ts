import { unreadableColumnWarnings } from '@shared/columns'
import type { TableSummary } from '@shared/contract/tables'
import { plural } from '@shared/plural'
import { listing } from '../listing'
import { withFolder } from '../open-workspace'
import { note, print, printJson } from '../terminal'

export async function tables(folder: string, { json }: { json?: boolean }): Promise<void> {
  const { found, notices } = await withFolder(folder, async (workspace) => ({
    found: await workspace.call('tables.list', { wait: true }),
    notices: await workspace.call('tables.notices', {}),
  }))
  if (json) printJson(found.map(publishedFields))
  else printTables(found)
  for (const { name, rejectedRows, unreadableColumns } of found) {
    for (const warning of unreadableColumnWarnings(name, unreadableColumns)) note(`warning: ${warning}`)
    if (rejectedRows > 0) note(`warning: ${name}: ${plural(rejectedRows, 'rejected row')}, not counted`)
  }
  for (const notice of notices) note(`warning: ${notice}`)
}

function printTables(found: TableSummary[]): void {
  if (found.length === 0) return note('This folder has no tables yet.')
  print(
    listing(found, {
      Table: ({ name }) => name,
      Layer: ({ layer }) => layer,
      Format: ({ format }) => format,
      Rows: ({ rows }) => rows,
      Version: ({ version }) => version,
    }),
  )
  for (const { name, error } of found) if (error) note(`warning: ${name}: ${error}`)
}

/** Scripts rely on these, so a field that the window gains does not appear here by accident. */
function publishedFields({ name, layer, format, path, rows, version, error }: TableSummary): object {
  return { name, layer, format, path, rows, version, error }
}
