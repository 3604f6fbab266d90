import type { TableSettings } from '@shared/contract/sql'
import { layerSchema } from '@shared/contract/tables'
import type { z } from 'zod'
import { layers } from '../ui/layer'

export const writeModes: Record<TableSettings['write'], { label: string; hint: string }> = {
  overwrite: { label: 'Overwrite', hint: 'Replaces all rows when an input changes.' },
  append: { label: 'Append', hint: 'Adds only new rows where it can, and otherwise overwrites.' },
  merge: { label: 'Merge', hint: 'Rewrites only the files with a changed row.' },
}
export const writeOptions = (Object.keys(writeModes) as TableSettings['write'][]).map((value) => ({
  value,
  label: writeModes[value].label,
}))
export const layerOptions = layerSchema.options.map((value) => ({ value, label: layers[value].label }))

export function faultIn(schema: z.ZodString, name: string): string | undefined {
  return schema.safeParse(name).error?.issues[0]?.message
}
