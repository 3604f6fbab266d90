import { TarnError } from '@shared/errors'
import { assertRestorable } from '../../delta/upkeep/restore'
import type { Snapshot } from '../../delta/types'
import { listVersions } from '../../delta/log/versions'
import { afterRestore } from '../../pipelines/after-restore'
import type { Lakehouse } from '../lakehouse'
import { requireSnapshot } from '../table-at-version'
import type { Handlers } from './handler'

export const versionHandlers: Handlers<'versions'> = {
  'versions.list': async ({ name, ...page }, { workspace, signal }) => {
    const { database, delta, catalog } = workspace.lakehouse
    return listVersions(database, delta, requireSnapshot(await catalog.require(name)), page, signal)
  },

  'versions.planRestore': async ({ name, version }, { workspace }) => {
    const { current, target } = await restorable(workspace.lakehouse, name, version)
    return { latest: current.version, nextRun: afterRestore(current, target).nextRun }
  },

  'versions.restore': async ({ name, version, latest }, { workspace }) => {
    const { lakehouse } = workspace
    // Taking the lock writes into the folder, which a refused restore should not do.
    await restorable(lakehouse, name, version)
    return lakehouse.runner.exclusively('a restore', async () => {
      const { current, target } = await restorable(lakehouse, name, version)
      if (current.version !== latest) {
        throw new TarnError(`${name} has moved on to version ${current.version}, so nothing was restored.`, {
          code: 'conflict',
          hint: 'Look at the new versions, then restore again.',
        })
      }
      const { transactions, nextRun } = afterRestore(current, target)
      const restored = await lakehouse.delta.restore(current, target, transactions)
      workspace.emit({ type: 'tables-changed', tables: [name] })
      return { latest: restored.version, nextRun }
    })
  },
}

async function restorable(
  { catalog, delta }: Lakehouse,
  name: string,
  version: number,
): Promise<{ current: Snapshot; target: Snapshot }> {
  const current = requireSnapshot(await catalog.require(name))
  const target = await delta.at(current.directory, version)
  await assertRestorable(current, target)
  return { current, target }
}
