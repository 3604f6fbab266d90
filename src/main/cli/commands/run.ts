import type { RequestInput } from '@shared/contract'
import type { Run } from '@shared/contract/runs'
import { TarnError } from '@shared/errors'
import { staleUpstream, staleUpstreamMessage } from '@shared/stale-upstream'
import type { Workspace } from '../../lakehouse/workspace'
import { withFolder } from '../open-workspace'
import type { Pair } from '../option-values'
import { createRunReporter } from '../run-progress'
import { confirm, note, printJson } from '../terminal'
import { printRuns } from './history'

export interface RunOptions {
  table?: string[]
  upstream?: boolean
  set?: Pair[]
  full?: boolean
  keepRows?: boolean
  dryRun?: boolean
  json?: boolean
}

export async function run(
  folder: string,
  pipelines: string[],
  { table: tables = [], upstream, set = [], full, keepRows, dryRun, json }: RunOptions,
  signal: AbortSignal,
): Promise<void> {
  if (keepRows && !full) {
    throw new TarnError('--keep-rows goes with --full.', {
      code: 'usage',
      hint: 'Any other run keeps those rows.',
    })
  }
  const request = { pipelines, tables, upstream, parameters: Object.fromEntries(set), full, keepRows }
  if (dryRun) return (await import('./dry-run')).dryRun(folder, request, json)
  const runs = await withFolder(folder, async (workspace) => {
    request.upstream ||= tables.length === 0 && (await wantsUpstream(workspace, pipelines, signal))
    const done = await runWithProgress(workspace, request, signal)
    await noteNewerTemplates(workspace, folder, done)
    return done
  })
  if (json) printJson([...runs].sort((a, b) => b.id - a.id))
  else if (runs.length > 0) printRuns(runs)

  signal.throwIfAborted()
  if (runs.length === 0) note('This folder has no pipelines. Add one with tarn add.')
  const failed = runs.filter(({ status }) => status !== 'succeeded').map(({ pipeline }) => pipeline)
  if (failed.length > 0) throw new TarnError(`${failed.join(', ')} did not succeed.`)
}

/** Asks only at a terminal. Elsewhere the steps that read a stale table warn of it. */
async function wantsUpstream(
  workspace: Workspace,
  pipelines: string[],
  signal: AbortSignal,
): Promise<boolean> {
  if (pipelines.length === 0 || !process.stdin.isTTY || !process.stderr.isTTY) return false
  const stale = staleUpstream(await workspace.call('pipelines.list', {}), pipelines)
  if (stale.length === 0) return false
  for (const input of stale) note(staleUpstreamMessage(input))
  return confirm(`Run ${[...new Set(stale.map(({ pipeline }) => pipeline))].join(', ')} first?`, signal)
}

async function noteNewerTemplates(workspace: Workspace, folder: string, runs: readonly Run[]): Promise<void> {
  for (const { pipeline, template, improvements } of await workspace.call('templates.outdated', {})) {
    if (!runs.some((each) => each.pipeline === pipeline)) continue
    note(`There is a newer version of the template ${template}. ${improvements.join(' ')}`)
    note(`To see the difference and merge it into ${pipeline}: tarn add ${folder} ${template} --update`)
  }
}

export async function runWithProgress(
  workspace: Workspace,
  request: RequestInput<'runs.start'>,
  signal: AbortSignal,
): Promise<Run[]> {
  signal.throwIfAborted()
  const report = createRunReporter()
  const cancel = (): void => void workspace.reply('runs.cancel', {})
  const unsubscribe = workspace.subscribe((event) => {
    if (event.type === 'run-changed') report(event.run)
    if (event.type === 'folder-busy' && event.holder) note(`Waiting for ${event.holder} to finish writing…`)
  })
  signal.addEventListener('abort', cancel)
  try {
    const runs = await workspace.call('runs.start', { ...request, trigger: 'cli' })
    runs.forEach(report)
    for (const notice of await workspace.call('runs.notices', {})) note(`warning: ${notice}`)
    return runs
  } finally {
    signal.removeEventListener('abort', cancel)
    unsubscribe()
  }
}
