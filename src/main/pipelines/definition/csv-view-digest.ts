import { digestOf } from '../../system/hash'

const CODE = String.raw`\d+[eE]\d+|[+-]0\d[\d.]*|0[xXbB]\w+|[\d.]+_[\d._]+`
const LONG_NUMBER = String.raw`-?[\d.]{16,}(?:[eE][+-]?\d+)?`
const DOUBTFUL_CELL = new RegExp(`(?:^|,) *(?:"? *(?:${CODE}|${LONG_NUMBER}) *"?|"") *(?:,|$)`, 'm')

/**
 * Stands for a CSV view in the definitions of the tables that read it. Tarn 0.1.0 let DuckDB change codes, long
 * numbers and empty text. A view that has any gets another digest than it had then, so those tables are built again.
 */
export function csvViewDigest(text: string): string {
  return digestOf(DOUBTFUL_CELL.test(text) ? [text, 'exact'] : text)
}
