import type { TriggerStatus } from '@shared/contract/triggers'
import type { Problem } from '@shared/errors'
import { followedName, isSchedule, type Trigger } from '@shared/pipeline/trigger-schema'
import { type Pipeline, pipelineFile } from '../definition/pipeline'
import type { ArmedTrigger } from './armed-trigger'
import { describeTrigger } from './describe-trigger'
import { followedPipeline } from './followed-pipeline'

export type Standing = Pick<TriggerStatus, 'state' | 'nextRunAt' | 'problem'>

export function standingOf(
  { trigger, busy, failure }: ArmedTrigger,
  dueAt: number | null,
  now: number,
): Standing {
  if (busy) return { state: 'waiting', nextRunAt: null, problem: { message: busy.message } }
  const isAnnounced = dueAt !== null && dueAt > now && (failure !== null || isSchedule(trigger))
  return {
    state: failure ? 'failing' : 'on',
    nextRunAt: isAnnounced ? new Date(dueAt).toISOString() : null,
    problem: failure,
  }
}

/** `standing` is null for a trigger that is off. */
export function triggerStatus(
  pipeline: Pipeline,
  pipelines: readonly Pipeline[],
  written: Trigger | null,
  standing: Standing | null,
): TriggerStatus {
  const followed = followedPipeline(pipeline, pipelines)
  const trigger = followed ? { after: followed.name } : written
  const missing = followed ? null : followedName(written)
  return {
    pipeline: pipeline.name,
    trigger,
    timeout: pipeline.spec?.timeout ?? null,
    retries: pipeline.spec?.retries ?? 0,
    description: describeTrigger(trigger),
    ...(standing ?? { state: 'off', nextRunAt: null, problem: null }),
    ...(missing !== null && {
      state: standing ? 'failing' : 'off',
      problem: nothingToFollow(pipeline, missing),
    }),
  }
}

function nothingToFollow({ name }: Pipeline, missing: string): Problem {
  return {
    message: `There is no pipeline named "${missing}" for it to run after.`,
    hint: 'Choose another trigger.',
    file: pipelineFile(name),
  }
}
