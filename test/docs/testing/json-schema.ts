import Ajv from 'ajv'
import { z } from 'zod'
import { pipelineSchema } from '@shared/pipeline/pipeline-schema'

/** Draft 7, which every YAML editor knows. */
export function pipelineJsonSchema() {
  return z.toJSONSchema(pipelineSchema.meta({ title: 'A Tarn pipeline' }), {
    target: 'draft-7',
    io: 'input',
    override: ({ zodSchema, jsonSchema }) => {
      const { def } = zodSchema._zod
      if (def.type === 'pipe' && def.in._zod.def.type === 'transform') allowShorthand(jsonSchema)
    },
  })
}

/** zod cannot see what a preprocessor accepts. Ours take one item for a list, and a name for an object. */
function allowShorthand(schema: Record<string, unknown>) {
  if (schema.anyOf) return
  const { description, ...full } = schema
  for (const key of Object.keys(schema)) Reflect.deleteProperty(schema, key)
  Object.assign(schema, { description, anyOf: [full.items ?? { type: 'string' }, full] })
}

const validate = new Ajv({ allErrors: true }).compile(pipelineJsonSchema())

/** What an editor would underline, according to a validator that knows nothing of zod. */
export function schemaFaults(pipeline: unknown) {
  return validate(pipeline) ? [] : validate.errors!.map(({ dataPath, message }) => `${dataPath} ${message}`)
}
