import { METADATA_COLUMNS } from '@shared/columns'
import { TarnError } from '@shared/errors'
import { outsideInternalNames } from '@shared/internal-names'
import type { SourceColumn, SourceSpec } from '@shared/pipeline/source-schema'
import { literal } from '../../duckdb/quote'
import { dateAndTimeFields, declaredFields, defaultOf, matchFields } from '../formats/field-names'
import type { Cell, Field, Part } from '../model'
import { joinedDateAndTime } from './date-and-time'

const HEADERS_SHOWN = 40

/** Where a declared column's values come from in a part with these fields. Null where it has none. */
export function declaredCell(name: string, column: SourceColumn, fields: readonly Field[]): Cell | null {
  const cell = firstPresent(matchFields(name, column, fields), defaultOf(column))
  const separate = dateAndTimeFields(name, column, fields)
  return cell && separate ? joinedDateAndTime(separate, cell) : cell
}

/** JSON is matched row by row, so that the result does not depend on which rows were read together. */
export function firstPresent(fields: readonly Field[], fallback: string | null): Cell | null {
  const [first] = fields
  if (!first) return fallback === null ? null : { sql: literal(fallback), type: 'string', native: 'true' }
  if (!first.present || (fields.length === 1 && fallback === null)) return first.cell
  const cases = fields.map((field) => `WHEN ${field.present} THEN ${field.cell.sql}`)
  const natives = fields.map((field) => `WHEN ${field.present} THEN ${field.cell.native ?? 'false'}`)
  return {
    native: `(CASE ${natives.join(' ')} ELSE true END)`,
    sql: `(CASE ${cases.join(' ')} ELSE ${literal(fallback)} END)`,
    type: 'string',
  }
}

export function assertRequiredColumns(
  source: string,
  spec: SourceSpec,
  part: Part,
  fields: readonly Field[],
): void {
  // The earlier lines of a grown file have passed already.
  if (part.start > 0 || fields.length === 0) return
  for (const [name, column] of Object.entries(spec.columns)) {
    if (!column.required || declaredCell(name, column, fields)) continue
    const headers = fields
      .filter((field) => !field.container && !/\[[1-9]/.test(field.present ? field.name : ''))
      .map((field) => field.name)
    const shown = headers.slice(0, HEADERS_SHOWN).join(', ') + (headers.length > HEADERS_SHOWN ? ', …' : '')
    const aliases = column.aliases.length > 0 ? ` (or ${column.aliases.join(', ')})` : ''
    throw new TarnError(`There is no column ${name}${aliases}. The headers found are: ${shown}.`, {
      file: part.file.path,
      code: 'missing-column',
      missingColumn: { source, column: name, headers },
      hint: `Add the right header to the aliases of ${name} in pipeline.yaml, or add the template with --map ${name}=HEADER. To give this file alone a header or a value, add a rule under for_files.`,
    })
  }
}

/** The fields that no declared column takes, by a column name that Delta and Spark accept. */
export function extraFields(spec: SourceSpec, fields: readonly Field[]): Map<string, Field[]> {
  const taken = new Set(declaredFields(spec, fields).map(({ field }) => field))
  const reserved = new Set(
    [...Object.keys(spec.columns), ...METADATA_COLUMNS].map((name) => name.toLowerCase()),
  )
  const extras = new Map<string, Field[]>()
  const spellings = new Map<string, string>()
  for (const [index, field] of fields.entries()) {
    if (taken.has(field) || field.nested) continue
    const plain = outsideInternalNames(field.name.trim().replace(/[^\p{L}\p{M}\p{N}_]+/gu, '_'))
    const legal = plain || (field.present ? 'column' : `column_${index + 1}`)
    // A row's key and the same key of the object around it are one column. Any other namesake is one of its own.
    const isSameKey = (name: string): boolean =>
      Boolean(field.present) && extras.get(spellings.get(name) ?? '')?.[0]?.name === field.name
    const clashes = (name: string): boolean => reserved.has(name) || (spellings.has(name) && !isSameKey(name))
    let name = legal
    for (let copy = 2; clashes(name.toLowerCase()); copy++) name = `${legal}_${copy}`
    name = spellings.get(name.toLowerCase()) ?? name
    spellings.set(name.toLowerCase(), name)
    extras.set(name, [...(extras.get(name) ?? []), field])
  }
  return extras
}
