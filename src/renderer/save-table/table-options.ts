import type { TableSettings } from '@shared/contract/sql'
import { layerSchema } from '@shared/contract/tables'
import type { z } from 'zod'
import { layers } from '../ui/layer'

export const writeModes: Record<TableSettings['write'], { label: string; hint: string }> = {
  overwrite: { label: 'Overwrite', hint: 'Replaces the rows that a change affects.' },
  append: { label: 'Append', hint: 'As Overwrite: new rows are appended wherever the SQL allows.' },
  merge: { label: 'Merge', hint: 'Also fails the run if two rows have the same keys.' },
}
export const writeOptions = (Object.keys(writeModes) as TableSettings['write'][]).map((value) => ({
  value,
  label: writeModes[value].label,
}))
export const layerOptions = layerSchema.options.map((value) => ({ value, label: layers[value].label }))

export function faultIn(schema: z.ZodString, name: string): string | undefined {
  return schema.safeParse(name).error?.issues[0]?.message
}
