import { TarnError } from '@shared/errors'
import { assertUnpackedSize } from '../../../system/limits'
import type { LayoutSource, Packing, RawFile, SheetChoice } from '../../model'
import { Archive } from './archive'
import { CELL_BREAK, NUMBER_MARK } from './sheet-reader'
import { hasValues, type SheetRow, sheetRows } from './sheet-rows'
import { readNumberKinds, readSharedStrings, readWorkbook, type Sheet, type Workbook } from './workbook'

// A sheet is read as the CSV of its cells, so that titles, headers and types follow one set of rules.

const HEAD_CHARACTERS = 2 ** 18

export interface SheetHead {
  choice: SheetChoice
  text: string
  whole: boolean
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
    const rows: SheetRow[] = []
    let size = 0
    for await (const more of await openSheet(archive, workbook, sheet, '')) {
      for (const row of more) {
        if (size > HEAD_CHARACTERS) break
        size += row.cells.join().length + 1
        rows.push(row)
      }
      if (size > HEAD_CHARACTERS) break
    }
    const width = rows.reduce((most, row) => Math.max(most, row.cells.length), 0)
    const choice = { sheet: sheet.name, sheets: filled.map(({ name }) => name), width }
    const text = rows.map((row, index) => csvLine(row, rows[index - 1]?.number ?? 0, width)).join('')
    return { choice, text, whole: size <= HEAD_CHARACTERS }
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
    for await (const rows of await openSheet(archive, workbook, sheet, NUMBER_MARK)) {
      for (const row of rows) {
        pending += csvLine(row, previous, choice.width)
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
    kinds: await readNumberKinds(archive, workbook),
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
  const visible = filled.filter((sheet) => !sheet.hidden)
  const candidates = visible.length > 0 ? visible : filled
  if (candidates.length > 1) throw whichSheet(file, source.name, 'Several sheets hold data', candidates)
  return candidates[0]
}

function namedSheet(file: RawFile, source: string, { sheets }: Workbook, wanted: string): Sheet {
  const sheet = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
  if (!sheet) throw whichSheet(file, source, `There is no sheet ${wanted}. The sheets are`, sheets)
  return sheet
}

function whichSheet(file: RawFile, source: string, lead: string, sheets: readonly Sheet[]): TarnError {
  const names = sheets.map(({ name }) => name)
  return new TarnError(`${lead}: ${names.join(', ')}.`, {
    file: file.path,
    hint: `Choose one as you import the file, or with the source's setting, such as sheet: ${names[0]}.`,
    question: { source, setting: 'sheet', choices: names.map((name) => ({ value: name, label: name })) },
  })
}

function csvLine({ number, cells }: SheetRow, previous: number, width: number): string {
  const fields = Array.from({ length: Math.max(width, cells.length) }, (_, index) => {
    const text = (cells[index] ?? '').replace(/\r\n?|\n/g, CELL_BREAK)
    // Quoted, an error such as #N/A cannot begin a comment.
    return /[",]|^#/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
  })
  return `${'\n'.repeat(number - previous - 1)}${fields.join(',')}\n`
}
