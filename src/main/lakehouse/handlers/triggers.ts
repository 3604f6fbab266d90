import { configureTrigger } from '../../pipelines/triggers/configure-trigger'
import { previewTrigger } from '../../pipelines/triggers/describe-trigger'
import type { Handlers } from './handler'

export const triggerHandlers: Handlers<'triggers'> = {
  'triggers.list': async (_, { workspace }) => {
    const { scheduler } = workspace.lakehouse
    const pipelines = await scheduler.list()
    return { enabled: scheduler.isOn, pipelines }
  },

  'triggers.enable': async ({ enabled }, { workspace: { lakehouse, settings } }) => {
    const others = settings.current.triggeredFolders.filter((folder) => folder !== lakehouse.root)
    const stored = settings.update({ triggeredFolders: enabled ? [...others, lakehouse.root] : others })
    if (enabled) lakehouse.scheduler.start()
    await Promise.all([stored, !enabled && lakehouse.scheduler.stop()])
    return null
  },

  'triggers.preview': ({ trigger }) => previewTrigger(trigger, Date.now()),

  'triggers.configure': async (settings, { workspace }) => {
    await configureTrigger(workspace.lakehouse.database, settings)
    workspace.emit({ type: 'pipelines-changed' })
    return null
  },
}
