import { METADATA_COLUMNS } from '@shared/columns'
import { TarnError } from '@shared/errors'
import type { SourceColumn, SourceSpec } from '@shared/pipeline/source-schema'
import { literal } from '../../duckdb/quote'
import type { Cell, Field, Part } from '../model'

const HEADERS_SHOWN = 40

export function looseName(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_-]+/g, '')
}

function defaultOf(column: SourceColumn): string | null {
  return column.default === undefined || column.default === '' ? null : String(column.default)
}

/** Whether a file must have a header for the column. */
export function isRequired(column: SourceColumn): boolean {
  return column.required && defaultOf(column) === null
}

/** The declared columns that have one of these headers. */
export function declaredIn(columns: Record<string, SourceColumn>, headers: readonly string[]): string[] {
  const present = new Set(headers.filter(Boolean).map(looseName))
  return Object.entries(columns)
    .filter(([name, { aliases }]) => [name, ...aliases].some((wanted) => present.has(looseName(wanted))))
    .map(([name]) => name)
}

function namesakes(name: string, fields: readonly Field[]): Field[] {
  const wanted = looseName(name)
  return fields.filter((field) => !field.present && looseName(field.name) === wanted)
}

/** `price_2` is the second of several headers `price`, and `column_3` is a blank third header. */
function numberedField(wanted: string, fields: readonly Field[]): Field | undefined {
  const [, stem, number] = /^(.+)_(\d+)$/.exec(wanted) ?? []
  if (!stem || namesakes(wanted, fields).length > 0) return undefined
  const index = Number(number) - 1
  if (stem === 'column' && fields[index]?.name === '') return fields[index]
  const same = namesakes(stem, fields)
  return same.length > 1 ? same[index] : undefined
}

function chosenField(name: string, column: SourceColumn, fields: readonly Field[]): Field | undefined {
  return [name, ...column.aliases].map((wanted) => numberedField(wanted, fields)).find(Boolean)
}

/** The fields that feed a column, best first: one header, or each JSON path that some row uses. */
export function matchFields(name: string, column: SourceColumn, fields: readonly Field[]): Field[] {
  const chosen = chosenField(name, column, fields)
  if (chosen) return [chosen]
  const usable = fields.filter((field) => column.type === 'string' || !field.container)
  const matches = [name, ...column.aliases].flatMap((wanted) => [
    ...usable.filter((field) => field.name === wanted),
    ...usable.filter((field) => field.name.toLowerCase() === wanted.toLowerCase()),
    ...usable.filter((field) => looseName(field.name) === looseName(wanted)),
  ])
  return matches[0]?.present ? [...new Set(matches)] : matches.slice(0, 1)
}

/** The fields that the declared columns take, each with its column's type. */
export function declaredFields(spec: SourceSpec, fields: readonly Field[]): { field: Field; type: string }[] {
  return Object.entries(spec.columns).flatMap(([name, column]) =>
    matchFields(name, column, fields).map((field) => ({ field, type: column.type })),
  )
}

/** Two headers that a declared column could equally take, so their values must agree. */
export interface Twins {
  column: string
  first: Field
  second: Field
  /** The aliases that would choose between them. */
  numbered: string[]
}

export function twinFields(spec: SourceSpec, fields: readonly Field[]): Twins[] {
  const taken = new Set(declaredFields(spec, fields).map(({ field }) => field))
  return Object.entries(spec.columns).flatMap(([name, column]) => {
    const [first] = matchFields(name, column, fields)
    if (!first || chosenField(name, column, fields)) return []
    const same = namesakes(first.name, fields)
    const numbered = same.map((_, index) => `${first.name}_${index + 1}`)
    return same
      .filter((field) => !taken.has(field))
      .map((second) => ({ column: name, first, second, numbered }))
  })
}

/** Where a declared column's values come from in a part with these fields. Null where it has none. */
export function declaredCell(name: string, column: SourceColumn, fields: readonly Field[]): Cell | null {
  return firstPresent(matchFields(name, column, fields), defaultOf(column))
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
      hint: `Add the right header to the aliases of ${name} in pipeline.yaml, or add the template with --map ${name}=HEADER.`,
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
    const plain = field.name.trim().replace(/[^\p{L}\p{M}\p{N}_]+/gu, '_')
    const legal = plain || (field.present ? 'column' : `column_${index + 1}`)
    // A repeated header is a column of its own, while JSON keys that differ only in spelling are one.
    const clashes = (name: string): boolean => reserved.has(name) || (!field.present && spellings.has(name))
    let name = legal
    for (let copy = 2; clashes(name.toLowerCase()); copy++) name = `${legal}_${copy}`
    name = spellings.get(name.toLowerCase()) ?? name
    spellings.set(name.toLowerCase(), name)
    extras.set(name, [...(extras.get(name) ?? []), field])
  }
  return extras
}
