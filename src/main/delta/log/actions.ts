import { z } from 'zod'
import { TarnError } from '@shared/errors'

// Fields that Tarn does not use are kept, so that rewriting an action loses nothing.

const strings = z.record(z.string(), z.string())
const partitionValues = z.record(z.string(), z.string().nullable())

const file = z.looseObject({
  path: z.string(),
  deletionVector: z
    .object({
      storageType: z.string(),
      pathOrInlineDv: z.string(),
      offset: z.number().optional(),
      sizeInBytes: z.number(),
      cardinality: z.number(),
    })
    .optional(),
  dataChange: z.boolean().default(true),
})

const actionSchema = z.object({
  add: file
    .extend({
      size: z.number(),
      modificationTime: z.number().default(0),
      partitionValues: partitionValues.default({}),
      stats: z.string().optional(),
    })
    .optional(),
  remove: file
    .extend({
      size: z.number().optional(),
      partitionValues: partitionValues.optional(),
      deletionTimestamp: z.number().optional(),
    })
    .optional(),
  metaData: z
    .looseObject({
      id: z.string(),
      format: z.object({ provider: z.string(), options: strings.optional() }),
      schemaString: z.string().default(''),
      partitionColumns: z.array(z.string()).default([]),
      configuration: strings.default({}),
    })
    .optional(),
  protocol: z
    .object({
      minReaderVersion: z.number(),
      minWriterVersion: z.number(),
      readerFeatures: z.array(z.string()).optional(),
      writerFeatures: z.array(z.string()).optional(),
    })
    .optional(),
  txn: z.object({ appId: z.string(), version: z.number() }).optional(),
  sidecar: z.object({ path: z.string() }).optional(),
  commitInfo: z.record(z.string(), z.unknown()).optional(),
})

/** One line of a commit, or one row of a checkpoint. */
export type Action = z.infer<typeof actionSchema>

/** `place` names the log file, and the line if it has lines, in an error. */
export function parseAction(json: string, place: { file: string; line?: number }): Action {
  try {
    const value: unknown = JSON.parse(json)
    dropNullFields(value)
    return actionSchema.parse(value)
  } catch (error) {
    const issue = error instanceof z.ZodError ? error.issues[0] : undefined
    const reason = issue ? `${issue.path.join('.')}: ${issue.message}` : 'this is not valid JSON'
    throw new TarnError(`The Delta log is damaged (${reason}).`, place, { cause: error })
  }
}

/** Writers differ in whether they leave an absent field out or make it null. Only a partition value's null has meaning. */
function dropNullFields(value: unknown): void {
  if (typeof value !== 'object' || value === null) return
  for (const [key, child] of Object.entries(value)) {
    if (child === null) Reflect.deleteProperty(value, key)
    else if (key !== 'partitionValues') dropNullFields(child)
  }
}
