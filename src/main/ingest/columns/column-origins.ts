import type { SourceSpec } from '@shared/pipeline/source-schema'
import { declaredFields, defaultOf, looseName, matchFields } from '../formats/field-names'
import type { Field } from '../model'

/** The declared columns of one file that a user would not expect to come from where they did. */
export interface ColumnOrigins {
  /** The file has no header for these. */
  defaults?: [column: string, value: string][]
  /** The file has both the column's name and an alias, and no `header` says which is meant. */
  twoHeaders?: [column: string, used: string, unused: string][]
  /** The file has one of the column's aliases, which is read although there is a default. */
  unusedValues?: { column: string; value: string; alias: string }[]
}

export function columnOrigins(spec: SourceSpec, fields: readonly Field[]): ColumnOrigins {
  const origins: ColumnOrigins = {}
  if (fields.length === 0) return origins
  const taken = new Set(
    declaredFields(spec, fields)
      .filter(({ field }) => !field.present)
      .map(({ field }) => field),
  )
  for (const [name, column] of Object.entries(spec.columns)) {
    const [used] = matchFields(name, column, fields)
    const value = defaultOf(column)
    if (!used && value !== null) (origins.defaults ??= []).push([name, value])
    const isAlias = used && ![name, column.header ?? name].map(looseName).includes(looseName(used.name))
    if (isAlias && value !== null)
      (origins.unusedValues ??= []).push({ column: name, value, alias: used.name })
    if (!used || column.header !== undefined || looseName(used.name) !== looseName(name)) continue
    const others = fields.filter((field) => looseName(field.name) !== looseName(name) && !taken.has(field))
    const [unused] = matchFields(name, column, others)
    if (unused) (origins.twoHeaders ??= []).push([name, used.name, unused.name])
  }
  return origins
}
