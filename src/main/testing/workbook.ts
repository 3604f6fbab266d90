import { strToU8, zipSync } from 'fflate'

const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'

/** Text, a number, a boolean, a gap, or a cell's own XML from its attributes on. */
type TestCell = string | number | boolean | null | { xml: string }

interface Options {
  from1904?: boolean
  /** The XML inside each shared string. */
  strings?: string[]
  /** Style 1 and up: a built-in format's number, or a format's code. */
  formats?: (number | string)[]
  hidden?: string[]
  /** Ranges such as A1:B1, in every sheet. */
  merges?: string[]
}

function cellXml(cell: TestCell, place: string) {
  if (cell === null) return ''
  if (typeof cell === 'object') return `<c r="${place}" ${cell.xml}</c>`
  if (typeof cell === 'number') return `<c r="${place}"><v>${cell}</v></c>`
  if (typeof cell === 'boolean') return `<c r="${place}" t="b"><v>${Number(cell)}</v></c>`
  const text = cell.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
  return `<c r="${place}" t="inlineStr"><is><t>${text}</t></is></c>`
}

function columnLetters(index: number): string {
  return (
    (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26))
  )
}

function sheetXml(rows: TestCell[][], merges: string[] = []) {
  const written = rows.map((cells, row) => {
    const xml = cells.map((cell, column) => cellXml(cell, `${columnLetters(column)}${row + 1}`))
    return cells.length > 0 ? `<row r="${row + 1}">${xml.join('')}</row>` : ''
  })
  const merged = merges.map((range) => `<mergeCell ref="${range}"/>`)
  return `<worksheet><sheetData>${written.join('')}</sheetData><mergeCells>${merged.join('')}</mergeCells></worksheet>`
}

/** An xlsx file of up to 26 columns, written apart from the product's own export. */
export function workbook(sheets: Record<string, TestCell[][]>, options: Options = {}) {
  const { from1904 = false, strings = [], formats = [], hidden = [] } = options
  const names = Object.keys(sheets)
  const link = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`
  const custom = formats.map((code, index) =>
    typeof code === 'string'
      ? `<numFmt numFmtId="${164 + index}" formatCode="${code.replaceAll('"', '&quot;')}"/>`
      : '',
  )
  const styles = formats.map(
    (code, index) => `<xf numFmtId="${typeof code === 'string' ? 164 + index : code}"/>`,
  )
  const listed = names.map(
    (name, index) =>
      `<sheet name="${name}" r:id="s${index}" state="${hidden.includes(name) ? 'hidden' : 'visible'}"/>`,
  )
  const parts = {
    '_rels/.rels': `<Relationships>${link('w', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook><workbookPr date1904="${Number(from1904)}"/><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${[
      ...names.map((_, index) => link(`s${index}`, 'worksheet', `worksheets/sheet${index}.xml`)),
      link('t', 'sharedStrings', '/xl/sharedStrings.xml'),
      link('f', 'styles', 'styles.xml'),
    ].join('')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((xml) => `<si>${xml}</si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${custom.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/>${styles.join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, index) => [
        `xl/worksheets/sheet${index}.xml`,
        sheetXml(rows, options.merges),
      ]),
    ),
  }
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))),
  )
}
