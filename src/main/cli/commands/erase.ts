import { TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import { listing } from '../listing'
import { withFolder } from '../open-workspace'
import { confirm, note, print } from '../terminal'

export function erase(
  folder: string,
  pipeline: string,
  { yes }: { yes?: boolean },
  signal: AbortSignal,
): Promise<void> {
  return withFolder(folder, async (workspace) => {
    const tables = await workspace.call('pipelines.erasable', { pipeline })
    if (tables.length === 0) return note(`${pipeline} has no tables to erase.`)
    print(listing(tables, { Table: ({ name }) => name, Rows: ({ rows }) => rows }))
    for (const { name, irreplaceableRows, readers, otherFiles } of tables) {
      if (irreplaceableRows > 0) {
        note(
          `warning: ${name} has ${plural(irreplaceableRows, 'row')} from files that are gone, which no run can bring back.`,
        )
      }
      for (const file of otherFiles) note(`${file} is not part of the table, and stays.`)
      if (readers.length > 0) note(`warning: ${name} is read by ${readers.join(', ')}.`)
    }

    const count = plural(tables.length, 'table')
    if (!yes && !process.stdin.isTTY) {
      throw new TarnError('Nothing was erased.', { code: 'usage', hint: `Add --yes to drop ${count}.` })
    }
    if (!yes && !(await confirm(`Drop ${count}, with all versions?`, signal)))
      throw new TarnError('Nothing was erased.')
    await workspace.call('pipelines.erase', { pipeline, tables: tables.map(({ name }) => name) })
    note(`Erased ${count}. The raw files and the pipeline are as they were.`)
  })
}
