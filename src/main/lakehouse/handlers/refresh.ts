import { planRun } from '../../pipelines/inspect/plan-run'
import { verifyTables } from '../../pipelines/inspect/verify-tables'
import type { Handlers } from './handler'

export const refreshHandlers: Handlers<'refresh'> = {
  'refresh.plan': (request, { workspace }) => planRun(workspace.lakehouse.engine, request),

  'refresh.verify': async ({ pipelines }, { workspace, signal }) => {
    const { engine, runner } = workspace.lakehouse
    // In the middle of a run, the later tables are behind the earlier ones.
    await runner.idle()
    return verifyTables(engine, pipelines, signal)
  },
}
