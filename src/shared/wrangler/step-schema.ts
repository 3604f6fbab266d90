import { z } from 'zod'
import { columnSteps } from './column-steps'
import { rowSteps } from './row-steps'
import { valueSteps } from './value-steps'

/** One step, as pipeline.yaml holds it. It has no defaults, so what is read is what was written. */
export const stepSchema = z.discriminatedUnion('op', [...rowSteps, ...columnSteps, ...valueSteps])

export const stepsSchema = z.array(stepSchema).max(200)

/** A table, and the steps that are applied to it. */
export const recipeSchema = z.object({ from: z.string().min(1), steps: stepsSchema })

export type Step = z.infer<typeof stepSchema>
export type StepOp = Step['op']
export type StepOf<Op extends StepOp> = Extract<Step, { op: Op }>
export type Recipe = z.infer<typeof recipeSchema>
