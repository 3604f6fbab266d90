import type { SourceSpec } from '@shared/pipeline/source-schema'
import type { Cell, Field, Reader, TypedColumn } from '../model'
import { declaredCell, extraFields, firstPresent } from './match-columns'

/** A column, and for each cell that feeds it the parts in which it does. */
export interface ColumnCells extends TypedColumn {
  cells: { cell: Cell; parts: number[] }[]
}

export function declaredColumns(spec: SourceSpec): TypedColumn[] {
  return Object.entries(spec.columns).map(([name, { type }]) => ({ name, type }))
}

/** Whether columns that are not loaded may still tell how a file writes its numbers and dates. */
export function unusedColumnsTellNotation(spec: SourceSpec, reader: Reader): boolean {
  return Boolean(reader.semicolons) && !spec.extra_columns
}

export function cellsOfColumns(
  spec: SourceSpec,
  reader: Reader,
  extras: readonly TypedColumn[],
): ColumnCells[] {
  // The parts of a CSV batch share one list of fields, which is then matched only once.
  const groups = new Map<Field[], number[]>()
  for (const [part, fields] of reader.fields.entries()) {
    if (!groups.get(fields)?.push(part)) groups.set(fields, [part])
  }
  const targets: ColumnCells[] = [...declaredColumns(spec), ...extras].map((column) => ({
    ...column,
    cells: [],
  }))
  for (const [fields, parts] of groups) {
    const found = new Map(
      [...(extras.length > 0 ? extraFields(spec, fields) : [])].map(([name, all]) => [
        name.toLowerCase(),
        all,
      ]),
    )
    const cells = [
      ...Object.entries(spec.columns).map(([name, column]) => declaredCell(name, column, fields)),
      ...extras.map(({ name }) => firstPresent(found.get(name.toLowerCase()) ?? [], null)),
    ]
    for (const [index, cell] of cells.entries()) {
      if (!cell) continue
      const same = targets[index]?.cells.find((other) => other.cell.sql === cell.sql)
      if (same) same.parts.push(...parts)
      else targets[index]?.cells.push({ cell, parts: [...parts] })
    }
  }
  return targets
}

/** SQL for a column across a batch. Parts with the same cell and variant share a case. */
export function byPart<Variant = undefined>(
  { cells }: ColumnCells,
  reader: Reader,
  sql: (cell: Cell, variant: Variant | undefined) => string,
  variantOf?: (part: number) => Variant | undefined,
): string {
  const cases = cells.flatMap(({ cell, parts }) => {
    const groups = new Map<string | undefined, { variant: Variant | undefined; parts: number[] }>()
    for (const part of parts) {
      const variant = variantOf?.(part)
      const key = JSON.stringify(variant)
      if (!groups.get(key)?.parts.push(part)) groups.set(key, { variant, parts: [part] })
    }
    return [...groups.values()].map((group) => ({ parts: group.parts, value: sql(cell, group.variant) }))
  })
  const [first] = cases
  if (!first) return 'NULL'
  if (first.parts.length === reader.fields.length) return `(${first.value})`
  return `(CASE ${cases.map(({ parts, value }) => `WHEN part IN (${parts.join(', ')}) THEN ${value}`).join(' ')} END)`
}
