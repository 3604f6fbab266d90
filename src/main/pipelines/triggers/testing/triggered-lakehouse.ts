import { readdirSync, utimesSync } from 'node:fs'
import path from 'node:path'
import type { AppEvent } from '@shared/contract/events'
import { testClock } from '../../../testing/clock'
import type { Files } from '../../../testing/fixtures'
import { openLakehouse } from '../../../testing/lakehouse'

export const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000]

/** A folder whose triggers are on. It is Monday 2 March 2026, 05:00 UTC, and nothing watches the disk. */
export async function triggeredLakehouse(files: Files) {
  const time = testClock('2026-03-02T05:00:00Z')
  const lake = await openLakehouse(files)
  for (const name of readdirSync(path.join(lake.root, 'pipelines')))
    utimesSync(path.join(lake.root, 'pipelines', name, 'pipeline.yaml'), new Date(), new Date())
  const events: AppEvent[] = []
  lake.workspace.subscribe((event) => events.push(event))

  /** The end of a run asks for another round. */
  async function settle() {
    for (let round = 0; round < 2; round++) await lake.workspace.lakehouse.scheduler.check()
  }
  async function start() {
    lake.workspace.lakehouse.scheduler.start({ clock: time.clock })
    await settle()
  }
  await start()

  return {
    lake,
    events,
    nextAlarmInMs: time.nextAlarmInMs,
    pass(ms: number) {
      time.advance(ms)
      return settle()
    },
    async whileClosed(ms: number, change?: () => void) {
      await lake.call('folder.close', {})
      time.advance(ms)
      change?.()
      await lake.call('folder.open', { path: lake.root })
      await start()
    },
    /** Oldest first. */
    runs: async () =>
      (await lake.call('runs.list', {}))
        .map((run) => `${run.pipeline} ${run.trigger} ${run.status}`)
        .reverse(),
    status: async (name = 'p') =>
      (await lake.call('triggers.list', {})).pipelines.find(({ pipeline }) => pipeline === name)!,
    notifications: () => events.filter(({ type }) => type === 'trigger-failed'),
  }
}
