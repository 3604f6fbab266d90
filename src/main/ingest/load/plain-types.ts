import { cellsOfColumns, type ColumnCells, fieldOfColumn } from '../columns/column-cells'
import type { Survey } from '../columns/judge-findings'
import type { ReadContext, Reader, TypedColumn } from '../model'
import { expectedOf } from '../values/column-types'
import { plainPatterns } from '../values/plain-patterns'

/** The reader, with a quick scan that reads typed each column whose cells are all empty or plain. */
export async function withPlainTypes(
  { spec }: ReadContext,
  reader: Reader,
  extras: readonly TypedColumn[],
  surveys: readonly Survey[] = [],
): Promise<Reader> {
  const {
    matchCells,
    withTypes,
    fields: [fields = []],
  } = reader
  const columns = cellsOfColumns(spec, reader, extras)
  if (!matchCells || !withTypes || columns.some(({ joinsTime }) => joinsTime)) return reader
  const taken = columns.map((column) => fieldOfColumn(column, reader))
  const takers = fields.map((field) => {
    const [taker, other] = columns.filter((_, index) => taken[index] === field)
    return other ? undefined : taker
  })
  const patterns = takers.map((column) => {
    const plain =
      column && !hasDecimalComma(column, surveys) ? plainPatterns(column.type, spec.time_zone) : []
    return plain.length > 0 ? plain : null
  })
  const matches = patterns.some(Boolean) ? await matchCells(patterns) : null
  if (!matches) return reader

  const plain = takers.map((column, index) => {
    const found = matches.flatMap((part) => part.fields[index] ?? [])
    const isPlain =
      found.every(({ other }) => other === null) && new Set(found.flatMap(({ met }) => met)).size <= 1
    return patterns[index] && isPlain ? column : undefined
  })
  const mayReject = columns.some(
    (column) => column.type !== 'string' && column.cells.length > 0 && !plain.includes(column),
  )
  // A rejected row is found again by the text of its first cell.
  const types = plain.map((column, index) => (column && !(mayReject && index === 0) ? column.type : 'string'))
  return { ...reader, ...(types.some((type) => type !== 'string') && withTypes(types)) }
}

/** With a decimal comma, 1.234 is a thousand. */
function hasDecimalComma({ name, type }: ColumnCells, surveys: readonly Survey[]): boolean {
  if (expectedOf(type) !== 'number') return false
  return surveys.some(({ notations }) => notations.get(name.toLowerCase())?.decimal === 'comma')
}
