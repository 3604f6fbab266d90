import { z } from 'zod'
import { isDeviceName } from '../file-stem'

const RESERVED = 'Windows reserves this name, so choose another'

/** Names become folders and SQL identifiers, on every system and in Spark, so they are kept plain. */
export const identifierSchema = z
  .string()
  .max(100)
  .regex(/^[A-Za-z_][A-Za-z0-9_]*$/, 'Use letters, digits and underscores, and do not begin with a digit')

export const tableNameSchema = identifierSchema.refine((name) => !isDeviceName(name), RESERVED)

export const pipelineNameSchema = z
  .string()
  .max(100)
  .regex(/^\w[\w-]*$/, 'Use letters, digits, underscores and hyphens')
  .refine((name) => !isDeviceName(name), RESERVED)

/** Accepts one value or a list, and always gives a list. */
export function oneOrMany<Item extends z.ZodType<string>>(item: Item): z.ZodType<string[], unknown> {
  return z.union([item.transform((value) => [value]), z.array(item).min(1)])
}
