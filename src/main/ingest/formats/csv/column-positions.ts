import { TarnError } from '@shared/errors'
import type { LayoutSource, RawFile } from '../../model'
import { declaredIn } from '../field-names'
import { type CellKind, cellKind } from './cell-kind'
import { filledWidth } from './csv-syntax'
import { columnKinds, type SampleTable } from './csv-table'

/** Declared columns go by position if that is asked for, or if their types allow no other order. */
export function namesByPosition(file: RawFile, source: LayoutSource, { body }: SampleTable): string[] {
  const { columns = {} } = source.spec
  const shortest = Math.min(...body.map(({ cells }) => cells.length).filter((length) => length > 1))
  const widths = body.map(({ cells }) => filledWidth(cells)).sort((a, b) => a - b)
  const usual = widths[Math.floor(widths.length / 2)] ?? 0
  const limit = Math.max(usual, body[0]?.cells.length ?? 0, Number.isFinite(shortest) ? shortest : 0)
  const width = Math.max(1, ...widths.filter((filled) => filled <= limit))
  const generated = Array.from({ length: width }, (_, index) => `column_${index + 1}`)
  const names = Object.keys(columns)
  if (names.length === 0 || declaredIn(columns, generated).length > 0) return generated
  if (source.spec.header_line === 0)
    return [...names.slice(0, limit || undefined), ...generated.slice(names.length)]

  const wanted = Object.values(columns).map(({ type }) => kindOfType(type))
  const isEpoch = (index: number): boolean =>
    body.every(
      ({ cells }) => cellKind(cells[index]) === 'empty' || /^1\d{9,18}(\.\d+)?$/.test(cells[index] ?? ''),
    )
  const found = columnKinds(body).map((kind, index) => (kind === 'number' && isEpoch(index) ? 'time' : kind))
  const distinct = new Set(wanted).size === wanted.length
  if (distinct && width === names.length && wanted.every((kind, index) => kind === found[index])) return names
  throw new TarnError('The file seems to have no header, and its values do not show which column is which.', {
    file: file.path,
    line: body[0]?.line,
    hint: `Add a header, or set header_line to 0 if the columns are ${names.join(', ')}, in that order.`,
    question: {
      source: source.name,
      setting: 'header_line',
      choices: [{ value: '0', label: `No header: ${names.join(', ')}` }],
    },
  })
}

function kindOfType(type: string): CellKind {
  if (type === 'string') return 'text'
  if (type === 'boolean') return 'boolean'
  return type === 'date' || type === 'timestamp' ? 'time' : 'number'
}
