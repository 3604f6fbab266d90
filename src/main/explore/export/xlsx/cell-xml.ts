import type { ColumnKind } from '@shared/columns'
import { literal } from '../../../duckdb/quote'
import { FORMULA_START } from '../formula-guard'
import { styles } from './package-parts'

export type CellType = 'text' | 'number' | 'boolean' | 'date' | 'timestamp'

export const cellTypes: Record<ColumnKind, CellType> = {
  integer: 'number',
  decimal: 'number',
  float: 'number',
  boolean: 'boolean',
  date: 'date',
  timestamp: 'timestamp',
  text: 'text',
  binary: 'text',
  nested: 'text',
  other: 'text',
}

/** The characters that XML cannot hold, even as entities. */
const FORBIDDEN = [...Array(32).keys(), 0xfffe, 0xffff].filter((code) => ![9, 10, 13].includes(code))
const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\n': '&#10;', '\r': '&#13;' }

const hex = (code: number): string => code.toString(16).toUpperCase().padStart(4, '0')

/** SQL for text as ECMA-376's ST_Xstring, which spells a forbidden character `_x001B_`. */
function escaped(text: string): string {
  const plain = Object.entries(ENTITIES).reduce(
    (sql, [from, to]) => `replace(${sql}, ${literal(from)}, ${literal(to)})`,
    `regexp_replace(${text}, '_(x[0-9A-Fa-f]{4})', '_x005F_\\1', 'g')`,
  )
  const spelt = FORBIDDEN.reduce((sql, code) => `replace(${sql}, chr(${code}), '_x${hex(code)}_')`, plain)
  const forbidden = `[${FORBIDDEN.map((code) => `\\x{${hex(code)}}`).join('')}]`
  return `if(regexp_matches(${text}, '${forbidden}'), ${spelt}, ${plain})`
}

const inlineString = (xml: string): string =>
  `' t="inlineStr"><is><t xml:space="preserve">' || ${xml} || '</t></is></c>'`
const value = (attributes: string, number: string): string => `'${attributes}><v>' || ${number} || '</v></c>'`

/** Excel counts days from 1899-12-30, but wrongly before March 1900, and stops at the year 9999. */
function moment(text: string, style: number): string {
  const time = `TRY_CAST(${text} AS TIMESTAMP)`
  return `if(${time} BETWEEN TIMESTAMP '1900-03-01' AND TIMESTAMP '9999-12-31 23:59:59.999',
    ${value(` s="${style}"`, `(epoch_us(${time}) / 86400e6 + 25569)`)}, ${inlineString(text)})`
}

const cellEnds: Record<CellType, (text: string) => string> = {
  text: (text) =>
    `if(regexp_matches(${text}, ${literal(FORMULA_START.source)}), ' s="${styles.quoted}"', '') || ${inlineString(escaped(text))}`,
  number: (text) => `if(isfinite(CAST(${text} AS DOUBLE)), ${value('', text)}, ${inlineString(text)})`,
  boolean: (text) => value(' t="b"', `if(${text} = 'true', '1', '0')`),
  date: (text) => moment(text, styles.date),
  timestamp: (text) => moment(text, styles.timestamp),
}

/** SQL for one `<row>`, from SQL for its number and for each value as text. A null has no cell. */
export function rowXml(row: string, cells: readonly { text: string; type: CellType }[]): string {
  const parts = cells.map(
    ({ text, type }, index) =>
      `if(${text} IS NULL, '', '<c r="${columnLetters(index)}' || ${row} || '"' || ${cellEnds[type](text)})`,
  )
  return `concat('<row r="', ${row}, '">', ${parts.join(', ')}, '</row>')`
}

export function columnLetters(index: number): string {
  return (
    (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26))
  )
}
