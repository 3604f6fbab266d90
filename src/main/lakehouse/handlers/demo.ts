import type { Handlers } from './handler'

export const demoHandlers: Handlers<'demo'> = {
  'demo.simulation': (_, { workspace }) => workspace.lakehouse.simulation.state(),

  'demo.simulate': async ({ enabled }, { workspace }) => {
    const { simulation } = workspace.lakehouse
    await (enabled ? simulation.start() : simulation.stop())
    return null
  },
}
