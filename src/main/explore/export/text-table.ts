import { isNumeric, type Column } from '@shared/columns'
import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'

/** A longer value is printed whole, but does not widen its column for every other row. */
const MAX_PADDED_WIDTH = 60
const WIDE = '[\\p{Han}\\p{Hiragana}\\p{Katakana}\\p{Hangul}\\x{FF01}-\\x{FF60}\\x{1F300}-\\x{1FAFF}]'
const CONTROL = '[\\p{Cc}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}]'

/** Runs `select` once, and gives a SELECT of the lines of an aligned table: headings, a rule, the rows. */
export async function textTableLines(
  connection: Connection,
  select: string,
  columns: Column[],
): Promise<string> {
  const headings = columns.map(({ name }, index) => `${oneLine(literal(name))} AS c${index}`)
  const cells = columns.map(({ name }) => oneLine(`coalesce(CAST(${identifier(name)} AS VARCHAR), 'NULL')`))
  await connection.run(`CREATE OR REPLACE TEMP TABLE export_cells AS SELECT ${headings.join(', ')}`)
  await connection.run(`INSERT INTO export_cells SELECT ${cells.join(', ')} FROM (${select}\n)`)

  const widest = columns.map((_, index) => `least(max(${displayWidth(`c${index}`)}), ${MAX_PADDED_WIDTH})`)
  const [widths = []] = await connection.tuples<bigint[]>(`SELECT ${widest.join(', ')} FROM export_cells`)
  const padded = columns.map(({ kind }, index) => {
    const padding = `repeat(' ', ${widths[index]} - ${displayWidth(`c${index}`)})`
    if (isNumeric(kind)) return `${padding} || c${index}`
    return index === columns.length - 1 ? `c${index}` : `c${index} || ${padding}`
  })
  const line = `concat_ws('  ', ${padded.join(', ')})`
  const rule = widths.map((width) => '-'.repeat(Number(width))).join('  ')
  return `(SELECT ${line} FROM export_cells LIMIT 1) UNION ALL SELECT ${literal(rule)}
    UNION ALL (SELECT ${line} FROM export_cells OFFSET 1)`
}

function oneLine(text: string): string {
  const escaped = `replace(replace(replace(${text}, chr(10), '\\n'), chr(13), '\\r'), chr(9), '\\t')`
  return `regexp_replace(${escaped}, '${CONTROL}', '\uFFFD', 'g')`
}

function displayWidth(text: string): string {
  return `(CASE WHEN strlen(${text}) = length(${text}) THEN strlen(${text})
    ELSE length_grapheme(regexp_replace(${text}, '${WIDE}', '..', 'g')) END)`
}
