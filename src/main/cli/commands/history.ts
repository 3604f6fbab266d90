import type { Run } from '@shared/contract/runs'
import { duration, listing } from '../listing'
import { withFolder } from '../open-workspace'
import { note, print, printJson } from '../terminal'

export async function history(folder: string, { json }: { json?: boolean }): Promise<void> {
  const runs = await withFolder(folder, (workspace) => workspace.call('runs.list', {}))
  if (json) printJson(runs)
  else if (runs.length === 0) note('Nothing has been run in this folder yet.')
  else printRuns(runs)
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
