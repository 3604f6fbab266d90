import type { Handlers } from './handler'

export const triggerHandlers: Handlers<'triggers'> = {
  'triggers.enable': async ({ enabled }, { workspace: { lakehouse, settings } }) => {
    const others = settings.current.triggeredFolders.filter((folder) => folder !== lakehouse.root)
    await settings.update({ triggeredFolders: enabled ? [...others, lakehouse.root] : others })
    return null
  },
}
