import { historyNotices } from '../../history/history-notices'
import { readRunGroups } from '../../history/run-groups'
import type { Handlers } from './handler'

export const runHandlers: Handlers<'runs'> = {
  // A run outlives its request, so that reloading the window does not cancel it.
  'runs.start': (request, { workspace }) => workspace.lakehouse.runner.run(request),

  'runs.cancel': async (_, { workspace }) => {
    await workspace.lakehouse.runner.cancel()
    return null
  },

  'runs.list': (filter, { workspace }) => workspace.lakehouse.runner.list(filter),

  'runs.groups': (_, { workspace }) => readRunGroups(workspace.lakehouse.root),

  'runs.notices': (_, { workspace }) => historyNotices(workspace.lakehouse.root),
}
