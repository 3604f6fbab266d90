import { z } from 'zod'
import { takes } from './request'

/** A copy of a template of which there is a newer version. */
export interface OutdatedPipeline {
  pipeline: string
  template: string
  /** What the newer version does better, in sentences. */
  improvements: string[]
}

export interface TemplateUpdate {
  /** None where the pipeline is up to date. `diff` is in the unified format. */
  files: { file: string; isNew: boolean; diff: string }[]
  /** In sentences: where the user and the template changed the same thing, and the user's stays. */
  conflicts: string[]
  revision: string
}

export const templateUpdateRequests = {
  /** The names of the pipelines that were copied from this template. */
  'templates.copies': takes(z.object({ template: z.string() })).returns<string[]>(),
  'templates.outdated': takes(z.object({})).returns<OutdatedPipeline[]>(),
  'templates.previewUpdate': takes(z.object({ pipeline: z.string() })).returns<TemplateUpdate>(),
  /** Refuses if the update is no longer the one with this revision, which the user was shown. */
  'templates.update': takes(z.object({ pipeline: z.string(), revision: z.string() })).returns(),
}
