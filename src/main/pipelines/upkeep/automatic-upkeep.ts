import { toProblem } from '@shared/errors'
import { durationMs } from '@shared/pipeline/trigger-schema'
import { DEFAULT_RETENTION, type VacuumSettings } from '@shared/pipeline/vacuum-schema'
import { commitsSinceCheckpoint, writeCheckpoint } from '../../delta/upkeep/write-checkpoint'
import type { PipelineNode } from '../definition/pipeline'
import { tablePath } from '../owned-table'
import type { StepContext } from '../run/step-context'
import { compactTable } from './compact-table'
import { vacuumTable } from './vacuum-tables'

const COMMITS_PER_CHECKPOINT = 20
const STEP_MARGIN_MS = 1000

/** The upkeep that follows a step's commit. The rows are safe by then, so a failure is only a warning. */
export async function runAutomaticUpkeep(
  context: StepContext,
  node: PipelineNode,
  { vacuum, stepStartedAt }: { vacuum?: VacuumSettings; stepStartedAt: number },
): Promise<void> {
  const { database, delta, streaming, signal, report } = context
  const attempt = (what: string, work: () => Promise<unknown>): Promise<unknown> =>
    work().catch((error: unknown) => {
      if (!signal.aborted)
        report({ warning: `${node.name} is up to date, but ${what}. ${toProblem(error).message}` })
    })

  const retainMs = durationMs(vacuum?.retain ?? DEFAULT_RETENTION)
  let hasCheckpointed = false as boolean

  // A computed table gains a small file at each run that only adds to it.
  if (streaming || node.kind === 'table') {
    await attempt('its small files were not merged', async () => {
      const snapshot = await delta.latest(tablePath(node.name))
      if (snapshot) await compactTable(context, node, snapshot, { tiered: true })
    })
  }
  await attempt('its checkpoint was not finished', async () => {
    const snapshot = await delta.latest(tablePath(node.name))
    if (snapshot && (await commitsSinceCheckpoint(snapshot)) >= COMMITS_PER_CHECKPOINT) {
      await database.withConnection({ signal }, (connection) =>
        writeCheckpoint(connection, snapshot, retainMs),
      )
      hasCheckpointed = true
    }
  })
  // A vacuum lists every file, which is too much for each batch of a stream.
  if (vacuum?.automatic && (!streaming || hasCheckpointed)) {
    await attempt('its old versions were not vacuumed', async () => {
      const snapshot = await delta.latest(tablePath(node.name))
      // The files that this step removed always stay: the tables below read them to learn what changed.
      const keptMs = Math.max(retainMs, Date.now() - stepStartedAt + STEP_MARGIN_MS)
      if (snapshot) await vacuumTable(database, snapshot, keptMs, { dryRun: false, signal })
    })
  }
}
