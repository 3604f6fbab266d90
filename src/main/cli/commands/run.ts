import type { Run } from '@shared/contract/runs'
import { TarnError } from '@shared/errors'
import type { Workspace } from '../../lakehouse/workspace'
import { withFolder } from '../open-workspace'
import { createRunReporter } from '../run-progress'
import { note, printJson } from '../terminal'
import { printRuns } from './history'

export interface RunOptions {
  full?: boolean
  json?: boolean
}

export async function run(
  folder: string,
  pipelines: string[],
  { full, json }: RunOptions,
  signal: AbortSignal,
): Promise<void> {
  const runs = await withFolder(folder, (workspace) =>
    runWithProgress(workspace, { pipelines, full }, signal),
  )
  if (json) printJson([...runs].sort((a, b) => b.id - a.id))
  else if (runs.length > 0) printRuns(runs)

  signal.throwIfAborted()
  if (runs.length === 0) note('This folder has no pipelines. Add one with tarn add.')
  const failed = runs.filter(({ status }) => status !== 'succeeded').map(({ pipeline }) => pipeline)
  if (failed.length > 0) throw new TarnError(`${failed.join(', ')} did not succeed.`)
}

export async function runWithProgress(
  workspace: Workspace,
  request: { pipelines?: string[]; full?: boolean },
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
