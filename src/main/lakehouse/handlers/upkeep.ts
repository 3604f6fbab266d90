import { optimizeTables } from '../../pipelines/upkeep/optimize-tables'
import { ownTableNames } from '../../pipelines/upkeep/own-tables'
import { writeVacuumSettings } from '../../pipelines/upkeep/vacuum-settings'
import { measureTables, vacuumTables } from '../../pipelines/upkeep/vacuum-tables'
import type { Handlers } from './handler'

// Taking the lock writes into the folder, which a dry run, or one with no table of Tarn's, should not do.
export const upkeepHandlers: Handlers<'upkeep'> = {
  'upkeep.optimize': async ({ table }, { workspace, signal }) => {
    const { engine, runner } = workspace.lakehouse
    const names = await ownTableNames(engine, table)
    return names.length === 0
      ? []
      : runner.exclusively('a compaction', () => optimizeTables(engine, names, signal))
  },

  'upkeep.vacuum': async ({ table, dryRun, retain }, { workspace, signal }) => {
    const { engine, runner } = workspace.lakehouse
    const names = await ownTableNames(engine, table)
    const vacuum = (): ReturnType<typeof vacuumTables> =>
      vacuumTables(engine, names, { dryRun, retain, signal })
    return dryRun || names.length === 0 ? vacuum() : runner.exclusively('a vacuum', vacuum)
  },

  'upkeep.space': async ({ table }, { workspace, signal }) => {
    const { engine } = workspace.lakehouse
    return measureTables(engine, await ownTableNames(engine, table), signal)
  },

  'upkeep.configure': async ({ pipelines, settings }, { workspace }) => {
    for (const pipeline of pipelines) await writeVacuumSettings(workspace.lakehouse.root, pipeline, settings)
    workspace.emit({ type: 'pipelines-changed' })
    return null
  },
}
