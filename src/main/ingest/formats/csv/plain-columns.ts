import type { SourceSpec } from '@shared/pipeline/source-schema'
import { LINE_FEED, READ_BYTES, TEXT_BYTES } from '../../files/line-ends'
import { withBytes } from '../../files/raw-file'
import type { Batch, CsvLayout, Field, RawFile, ReadContext } from '../../model'
import { plainPatterns } from '../../values/plain-patterns'
import { dateAndTimeFields, declaredFields, twinFields } from '../field-names'
import { escapeCharacter } from './csv-syntax'

// Testing each cell in SQL costs more than reading it. One pattern over a file's bytes tests them all for a fraction
// of that, and the columns that pass can then be read with their types.

/** Rows for each call of the pattern. It holds a way back for each, so it cannot take a whole text. */
const ROWS_AT_ONCE = 32
/** Each column that proves not to be plain means compiling the pattern again, which is slow for a wide file. */
const MAX_COLUMNS = 200

/**
 * The fields, with its column's type for each whose cells are all empty or plain. Null where there is none, or where
 * some row is not simply one cell for each header.
 */
export async function withPlainTypes(
  { spec, signal }: ReadContext,
  { layout, parts }: Batch<CsvLayout>,
  fields: readonly Field[],
): Promise<Field[] | null> {
  if (fields.length < 2 || fields.length > MAX_COLUMNS) return null
  const types = readableTypes(spec, fields)
  const patterns = types.map((type) => (type ? plainPatterns(type, spec.time_zone) : []))
  const rows = new PlainRows(layout.delimiter, patterns)
  for (const { file } of parts) if (!(await takeFile(rows, file, layout.skipLines, signal))) return null

  const plain = new Set(fields.filter((_, index) => rows.isPlain(index)))
  const mayReject = declaredFields(spec, fields).some(
    ({ field, type }) => type !== 'string' && !plain.has(field),
  )
  // A rejected row is found again by the text of its first cell.
  if (mayReject && fields[0]) plain.delete(fields[0])
  if (plain.size === 0) return null
  return fields.map((field, index) =>
    plain.has(field) ? { ...field, cell: { sql: field.cell.sql, type: types[index] ?? 'string' } } : field,
  )
}

/** By field, the type of the one column that takes its cells just as they stand. */
function readableTypes(spec: SourceSpec, fields: readonly Field[]): (string | undefined)[] {
  if (spec.missing?.length) return []
  const declared = declaredFields(spec, fields)
  const neededAsText = new Set([
    ...twinFields(spec, fields).map(({ first }) => first),
    ...Object.entries(spec.columns).flatMap(([name, column]) =>
      Object.values(dateAndTimeFields(name, column, fields) ?? {}),
    ),
  ])
  return fields.map((field) => {
    const [taker, ...others] = declared.filter((other) => other.field === field)
    return others.length > 0 || neededAsText.has(field) ? undefined : taker?.type
  })
}

/** False as soon as no column can be plain, or a row cannot be told. */
function takeFile(rows: PlainRows, file: RawFile, skipLines: number, signal: AbortSignal): Promise<boolean> {
  return withBytes(file, async (read) => {
    const buffer = Buffer.allocUnsafe(Math.min(READ_BYTES, file.size))
    const skipped = new RegExp(`^(?:\xEF\xBB\xBF)?(?:[^\\n]*\\n){${skipLines}}`)
    let at = skipped.exec((await read(0, Math.min(TEXT_BYTES, file.size))).toString('latin1'))?.[0].length
    if (at === undefined) return false
    while (at < file.size && rows.hasPlain) {
      signal.throwIfAborted()
      const bytes = await read(at, Math.min(at + READ_BYTES, file.size), buffer)
      const taken = rows.take(bytes)
      if (at + bytes.length === file.size) {
        const lastLine = Buffer.concat([bytes.subarray(taken), LINE_FEED])
        return rows.take(lastLine) === lastLine.length && rows.hasPlain
      }
      if (taken === 0) return false
      at += taken
    }
    return rows.hasPlain
  })
}

/** Goes through rows, and keeps for each column the patterns that all its cells so far have matched. */
class PlainRows {
  private readonly separator: string
  private readonly anyCell: string
  private readonly anyRow: RegExp
  private plainRows: RegExp

  constructor(
    delimiter: string,
    private readonly patterns: string[][],
  ) {
    this.separator = Array.from(Buffer.from(delimiter).toString('latin1'), escapeCharacter).join('')
    this.anyCell = `[^"${this.separator}\\r\\n]*|"[^"]*(?:""[^"]*)*"`
    this.anyRow = new RegExp(`${patterns.map(() => `(${this.anyCell})`).join(this.separator)}\\r?\\n`, 'y')
    this.plainRows = this.compile()
  }

  get hasPlain(): boolean {
    return this.patterns.some((patterns) => patterns.length > 0)
  }

  isPlain(column: number): boolean {
    return Boolean(this.patterns[column]?.length)
  }

  /** Gives how many of the bytes are whole rows. */
  take(bytes: Buffer): number {
    for (let at = 0; ;) {
      const taken = this.takeText(bytes.toString('latin1', at, at + TEXT_BYTES))
      if (taken === 0) return at
      at += taken
    }
  }

  private takeText(text: string): number {
    for (let at = 0; ;) {
      this.plainRows.lastIndex = at
      while (this.plainRows.test(text)) at = this.plainRows.lastIndex
      this.anyRow.lastIndex = at
      const cells = this.anyRow.exec(text)?.slice(1)
      if (!cells) return at
      at = this.anyRow.lastIndex
      this.narrow(cells)
    }
  }

  private narrow(cells: readonly string[]): void {
    const before = this.patterns.flat().length
    for (const [index, patterns] of this.patterns.entries()) {
      this.patterns[index] = patterns.filter((pattern) =>
        new RegExp(`^(?:${plainCell(pattern)})$`).test(cells[index] ?? ''),
      )
    }
    if (this.patterns.flat().length < before) this.plainRows = this.compile()
  }

  /** A value in a column that still has several patterns fails it, so that `narrow` gets to choose among them. */
  private compile(): RegExp {
    const cells = this.patterns.map(([pattern, ...others]) =>
      others.length > 0 ? '' : `(?:${pattern === undefined ? this.anyCell : plainCell(pattern)})`,
    )
    return new RegExp(`(?:${cells.join(this.separator)}\\r?\\n|\\r?\\n){1,${ROWS_AT_ONCE}}`, 'y')
  }
}

/** Quotes around nothing make empty text, which a typed column does not take. */
function plainCell(pattern: string): string {
  return `${pattern}|"(?:${pattern})"|`
}
