import path from 'node:path'
import type { RequestInput } from '@shared/contract'
import type { ColumnFixRequest } from '@shared/contract/pipelines'
import { TarnError } from '@shared/errors'
import type { Workspace } from '../../lakehouse/workspace'
import { withFolder, withNewFolder } from '../open-workspace'
import type { Pair } from '../option-values'
import { confirm, note, print } from '../terminal'

export interface AddOptions {
  set?: Pair[]
  map?: Pair[]
  value?: Pair[]
  fromName?: Pair[]
  for?: string
  update?: boolean
  dryRun?: boolean
  yes?: boolean
}

type Settings = Required<Pick<RequestInput<'templates.add'>, 'parameters' | 'mappings' | 'fixes'>>

export async function add(
  folder: string,
  template: string,
  options: AddOptions,
  signal: AbortSignal,
): Promise<void> {
  const settings = settingsOf(options)
  if (options.update)
    return withFolder(folder, (workspace) => update(workspace, template, settings, options, signal))
  if (options.dryRun) throw new TarnError('--dry-run goes with --update.', { code: 'usage' })
  const { pipeline, folders } = await withNewFolder(folder, (workspace) =>
    workspace.call('templates.add', { template, ...settings }),
  )
  print(`Added the pipeline ${pipeline}. It reads the files in:`)
  for (const source of folders) print(`  ${path.join(folder, source)}`)
}

function settingsOf({ set = [], map = [], value = [], fromName = [], for: files }: AddOptions): Settings {
  const fixes = (setting: ColumnFixRequest['setting'], pairs: Pair[]): ColumnFixRequest[] =>
    pairs.map(([column, text]) => ({ files, column, setting, value: text }))
  if (files !== undefined && (set.length > 0 || map.length + value.length + fromName.length === 0)) {
    throw new TarnError('--for goes with --map, --value or --from-name. A parameter holds for every file.', {
      code: 'usage',
    })
  }
  return {
    parameters: Object.fromEntries(set),
    mappings: files === undefined ? map.map(([column, header]) => ({ column, header })) : [],
    fixes: [
      ...fixes('header', files === undefined ? [] : map),
      ...fixes('default', value),
      ...fixes('from_name', fromName),
    ],
  }
}

async function update(
  workspace: Workspace,
  template: string,
  settings: Settings,
  { dryRun, yes }: AddOptions,
  signal: AbortSignal,
): Promise<void> {
  const pipelines = await workspace.call('templates.copies', { template })
  if (pipelines.length === 0) {
    throw new TarnError(
      `This folder has no valid pipeline that was copied from a template named "${template}".`,
      {
        hint: 'Add one by leaving out --update.',
      },
    )
  }
  for (const pipeline of pipelines) {
    const { files, conflicts, revision } = await workspace.call('templates.previewUpdate', { pipeline })
    for (const { file, isNew, diff } of files)
      print(`--- ${isNew ? '/dev/null' : file}\n+++ ${file}\n${diff}`)
    for (const conflict of conflicts) note(`warning: ${conflict}`)
    if (files.length === 0) note(`${pipeline} has the newest version of its template.`)
    if (dryRun) continue
    if (files.length > 0) {
      if (!yes && process.stdin.isTTY && !(await confirm(`Update ${pipeline}?`, signal)))
        throw new TarnError('Nothing was updated.')
      await workspace.call('templates.update', { pipeline, revision })
      note(
        `Updated ${pipeline}, and kept its parameters, mappings and edits. Run it to rebuild what changed.`,
      )
    }
    if (Object.keys(settings.parameters).length + settings.mappings.length + settings.fixes.length > 0) {
      await workspace.call('pipelines.configure', { pipeline, ...settings })
      note(`Saved the settings in pipelines/${pipeline}/pipeline.yaml.`)
    }
  }
}
