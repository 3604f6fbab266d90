import { z } from 'zod'
import { identifierSchema, tableNameSchema } from '@shared/pipeline/names'
import { layerSchema } from '@shared/contract/tables'

// What the converter gives back. A notebook could have written it, so nothing in it is taken on trust.

const placeSchema = z.object({ notebook: z.int().min(0), cell: z.int().min(0), line: z.int().min(0) })
const remarkSchema = z.object({ place: placeSchema, message: z.string() })
const partSchema = z.object({
  name: tableNameSchema,
  places: z.array(placeSchema),
  description: z.string().optional(),
})
const expectationSchema = z.object({
  name: z.string(),
  check: z.string().optional(),
  unique: z.array(z.string()).optional(),
  min_rows: z.int().optional(),
  action: z.string(),
})
const underFiles = z.string().regex(/^Files(\/|$)/)

export const outcomeSchema = z.object({
  parts: z.array(
    z.discriminatedUnion('kind', [
      partSchema.extend({
        kind: z.literal('source'),
        source: z.looseObject({ files: z.union([underFiles, z.array(underFiles)]) }),
      }),
      partSchema.extend({ kind: z.literal('view'), sql: z.string() }),
      partSchema.extend({
        kind: z.literal('table'),
        sql: z.string(),
        layer: layerSchema,
        partitionBy: z.array(z.string()),
        expectations: z.array(expectationSchema),
      }),
    ]),
  ),
  parameters: z.array(
    z.object({
      name: identifierSchema,
      value: z.union([z.string(), z.number()]),
      description: z.string().optional(),
      options: z.array(z.string()).optional(),
    }),
  ),
  problems: z.array(remarkSchema.extend({ hint: z.string(), tables: z.array(z.string()) })),
  notes: z.array(remarkSchema),
  missingValues: z.array(z.string()),
  missingTables: z.array(z.string()),
})

export type Outcome = z.infer<typeof outcomeSchema>
export type Part = Outcome['parts'][number]
