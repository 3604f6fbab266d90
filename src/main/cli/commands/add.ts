import path from 'node:path'
import { withNewFolder } from '../open-workspace'
import type { Pair } from '../option-values'
import { print } from '../terminal'

export interface AddOptions {
  set?: Pair[]
  map?: Pair[]
}

export async function add(
  folder: string,
  template: string,
  { set = [], map = [] }: AddOptions,
): Promise<void> {
  const { pipeline, folders } = await withNewFolder(folder, (workspace) =>
    workspace.call('templates.add', {
      template,
      parameters: Object.fromEntries(set),
      mappings: map.map(([column, header]) => ({ column, header })),
    }),
  )
  print(`Added the pipeline ${pipeline}. It reads the files in:`)
  for (const source of folders) print(`  ${path.join(folder, source)}`)
}
