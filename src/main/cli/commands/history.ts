import type { Run } from '@shared/contract/runs'
import { duration, listing } from '../listing'
import { withFolder } from '../open-workspace'
import { note, print, printJson } from '../terminal'

export async function history(folder: string, { json }: { json?: boolean }): Promise<void> {
  const { runs, notices } = await withFolder(folder, async (workspace) => ({
    runs: await workspace.call('runs.list', {}),
    notices: await workspace.call('runs.notices', {}),
  }))
  for (const notice of notices) note(`warning: ${notice}`)
  if (json) printJson(runs)
  else if (runs.length > 0) printRuns(runs)
  else if (notices.length === 0) note('Nothing has been run in this folder yet.')
}

export function printRuns(runs: Run[]): void {
  print(
    listing(runs, {
      Run: ({ id }) => String(id),
      Pipeline: ({ pipeline }) => pipeline,
      Status: ({ status }) => status,
      Trigger: ({ trigger }) => trigger,
      Started: ({ startedAt }) => startedAt.replace(/\.\d+Z$/, 'Z'),
      Duration: ({ durationMs }) => duration(durationMs),
      'Rows out': ({ steps }) => steps.reduce((rows, step) => rows + step.rowsOut, 0),
    }),
  )
}
