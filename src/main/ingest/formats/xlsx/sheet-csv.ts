import { assertUnpackedSize } from '../../../system/limits'
import type { LayoutSource, Packing, RawFile, SheetChoice } from '../../model'
import { type Doubt, decide, question, type Reading } from '../../readings'
import type { Span } from '../csv/header-rows'
import { Archive } from './archive'
import { mergeFiller, readMerges } from './merged-cells'
import { CELL_BREAK, NUMBER_MARK } from './sheet-reader'
import { hasValues, type SheetRow, sheetRows } from './sheet-rows'
import { readNumberFormats, readSharedStrings, readWorkbook, type Sheet, type Workbook } from './workbook'

// A sheet is read as the CSV of its cells, so that titles, headers and types follow one set of rules.

const HEAD_CHARACTERS = 2 ** 18

export interface SheetHead {
  choice: SheetChoice
  text: string
  whole: boolean
  spans: Span[]
}

/** Chooses the sheet, and gives its first rows as CSV. Null for a workbook without any value. */
export async function sheetHead(
  file: RawFile,
  packing: Packing | undefined,
  source: LayoutSource,
): Promise<SheetHead | null> {
  const archive = await Archive.open(file, packing)
  try {
    const workbook = await readWorkbook(archive)
    const filled: Sheet[] = []
    for (const sheet of workbook.sheets) if (await hasValues(archive, sheet)) filled.push(sheet)
    const sheet = chooseSheet(file, source, workbook, filled)
    if (!sheet) return null
    const merges = await readMerges(archive, sheet)
    const fill = mergeFiller(merges)
    const rows: SheetRow[] = []
    let size = 0
    for await (const more of await openSheet(archive, workbook, sheet, '')) {
      for (const row of more) {
        if (size > HEAD_CHARACTERS) break
        size += row.cells.join().length + 1
        rows.push(fill(row))
      }
      if (size > HEAD_CHARACTERS) break
    }
    const width = rows.reduce((most, row) => Math.max(most, row.cells.length), 0)
    const choice = { sheet: sheet.name, sheets: filled.map(({ name }) => name), width }
    const text = rows.map((row, index) => csvLine(row, rows[index - 1]?.number ?? 0, width)).join('')
    const spans = merges
      .filter(({ top, left, right }) => right > left && top <= (rows.at(-1)?.number ?? 0))
      .map(({ top, left, right }) => ({ line: top, first: left, last: right }))
    return { choice, text, whole: size <= HEAD_CHARACTERS, spans }
  } finally {
    archive.close()
  }
}

export async function* sheetCsv(
  file: RawFile,
  packing: Packing | undefined,
  choice: SheetChoice,
): AsyncGenerator<string, void> {
  const archive = await Archive.open(file, packing)
  try {
    const workbook = await readWorkbook(archive)
    let [previous, written, pending] = [0, 0, '']
    const sheet = namedSheet(file, '', workbook, choice.sheet)
    const fill = mergeFiller(await readMerges(archive, sheet))
    for await (const rows of await openSheet(archive, workbook, sheet, NUMBER_MARK)) {
      for (const row of rows) {
        pending += csvLine(fill(row), previous, choice.width)
        previous = row.number
        if (pending.length < HEAD_CHARACTERS) continue
        // One long shared text in many cells multiplies too.
        assertUnpackedSize(file.path, file.size, (written += pending.length))
        yield pending
        pending = ''
      }
    }
    yield pending
  } finally {
    archive.close()
  }
}

async function openSheet(
  archive: Archive,
  workbook: Workbook,
  sheet: Sheet,
  numberMark: string,
): Promise<AsyncGenerator<SheetRow[]>> {
  return sheetRows(archive, sheet, {
    strings: await readSharedStrings(archive, workbook),
    formats: await readNumberFormats(archive, workbook),
    from1904: workbook.from1904,
    numberMark,
  })
}

/** A hidden sheet counts only where no other holds a value. */
function chooseSheet(
  file: RawFile,
  source: LayoutSource,
  workbook: Workbook,
  filled: Sheet[],
): Sheet | undefined {
  if (source.spec.sheet) return namedSheet(file, source.name, workbook, source.spec.sheet)
  return decide(readingsOf(filled), whichSheet(file, source.name, 'Several sheets hold data'))
}

function namedSheet(file: RawFile, source: string, { sheets }: Workbook, wanted: string): Sheet {
  const sheet = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
  if (sheet) return sheet
  throw question(readingsOf(sheets), whichSheet(file, source, `There is no sheet ${wanted}. The sheets are`))
}

function readingsOf(sheets: readonly Sheet[]): Reading<Sheet>[] {
  return sheets.map((sheet) => ({
    value: sheet,
    answer: sheet.name,
    label: sheet.name,
    evidence: [Number(!sheet.hidden)],
  }))
}

function whichSheet(file: RawFile, source: string, lead: string): Doubt {
  return { file: file.path, source, setting: 'sheet', message: (names) => `${lead}: ${names.join(', ')}.` }
}

function csvLine({ number, cells }: SheetRow, previous: number, width: number): string {
  const fields = Array.from({ length: Math.max(width, cells.length) }, (_, index) => {
    const text = (cells[index] ?? '').replace(/\r\n?|\n/g, CELL_BREAK)
    // Quoted, an error such as #N/A cannot begin a comment.
    return /[",]|^#/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
  })
  return `${'\n'.repeat(number - previous - 1)}${fields.join(',')}\n`
}
