import { toProblem } from '@shared/errors'
import { commitsSinceCheckpoint, writeCheckpoint } from '../../delta/upkeep/write-checkpoint'
import type { PipelineNode } from '../definition/pipeline'
import { tablePath } from '../owned-table'
import type { StepContext } from '../run/step-context'
import { compactTable } from './compact-table'

const COMMITS_PER_CHECKPOINT = 20

/** The upkeep that follows a step's commit. The rows are safe by then, so a failure is only a warning. */
export async function runAutomaticUpkeep(context: StepContext, node: PipelineNode): Promise<void> {
  const { database, delta, streaming, signal, report } = context
  const attempt = (what: string, work: () => Promise<unknown>): Promise<unknown> =>
    work().catch((error: unknown) => {
      if (!signal.aborted)
        report({ warning: `${node.name} is up to date, but ${what}. ${toProblem(error).message}` })
    })

  if (streaming) {
    await attempt('its small files were not merged', async () => {
      const snapshot = await delta.latest(tablePath(node.name))
      if (snapshot) await compactTable(context, node, snapshot, { tiered: true })
    })
  }
  await attempt('its checkpoint was not finished', async () => {
    const snapshot = await delta.latest(tablePath(node.name))
    if (snapshot && (await commitsSinceCheckpoint(snapshot)) >= COMMITS_PER_CHECKPOINT)
      await database.withConnection({ signal }, (connection) => writeCheckpoint(connection, snapshot))
  })
}
