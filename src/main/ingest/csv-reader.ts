import { fileListLiteral, literal } from '../duckdb/quote'
import { fieldPatterns } from './csv-layout'
import type { CsvLayout } from './layout'
import { type Batch, diskPaths, OPEN_QUOTE, type ReadContext, type Reader, suitsQuickScan } from './reader'
import { isBlank, linesSql } from './text-lines'

/** Every cell is read as text, because `read_csv` would round 1.5 to an integer and drop a time's zone. */
export function openCsv(context: ReadContext, batch: Batch<CsvLayout>): Reader {
  const { layout, parts } = batch
  const fields = layout.headers.map((name, index) => ({ name, cell: { sql: `c${index}`, type: 'string' } }))
  // With one column, `read_csv` takes a blank line for a row.
  const quick = suitsQuickScan(parts) && layout.headerLine === 1 && fields.length > 1
  let staged: Promise<string> | undefined
  return {
    fields: parts.map(() => fields),
    quick: quick ? quickSql(batch) : null,
    careful: () => (staged ??= carefulSql(context, batch)),
  }
}

function quickSql({ layout, parts }: Batch<CsvLayout>): string {
  const columns = layout.headers.map((_, index) => `c${index}: 'VARCHAR'`).join(', ')
  return `
    SELECT file_index::BIGINT AS part, *
    FROM read_csv(${fileListLiteral(diskPaths(parts))}, columns = {${columns}}, header = true,
      delim = ${literal(layout.delimiter)}, quote = '"', escape = '"', auto_detect = false,
      hive_partitioning = false, compression = 'none', buffer_size = ${2 ** 22})`
}

/** `read_csv` cannot tell the true line of a row, so this way starts from lines and splits them itself. */
async function carefulSql(context: ReadContext, { layout, parts }: Batch<CsvLayout>): Promise<string> {
  const { separator, field } = fieldPatterns(layout.delimiter)
  const delimiter = literal(layout.delimiter)
  const width = layout.headers.length
  await context.connection.run(`CREATE TEMP TABLE csv_lines AS ${await linesSql(context, parts)}`)
  await context.connection.run(`CREATE TEMP TABLE csv_spans AS ${spansSql(layout.delimiter)}`)
  const spanned = (await context.connection.count('FROM csv_spans')) > 0
  return `
    SELECT part, line AS position, line, text,
      CASE
        WHEN cells IS NULL THEN ${literal(OPEN_QUOTE)}
        WHEN len(cells) < ${width} OR (len(cells) > ${width} AND array_to_string(cells[${width + 1}:], '') <> '')
          THEN 'Expected ${width} values, found ' || len(cells) || '.'
      END AS fault,
      ${layout.headers.map((_, index) => `nullif(cells[${index + 1}], '') AS c${index}`).join(', ')}
    FROM (
      SELECT *, CASE
        WHEN NOT contains(text, '"') THEN string_split(text, ${delimiter})
        WHEN regexp_full_match(text, ${literal(`${field}(?:${separator}${field})*`)}) THEN list_transform(
          regexp_extract_all(text || ${delimiter}, ${literal(`(${field})${separator}`)}, 1),
          lambda cell: CASE
            WHEN prefix(cell, '"') OR prefix(cell, ' "') THEN replace(trim(cell, ' ')[2:-2], '""', '"')
            ELSE cell END)
        END AS cells
      FROM (SELECT part, line, rtrim(text, chr(13)) AS text FROM (${spanned ? JOINED_LINES : 'FROM csv_lines'}))
      WHERE line > ${layout.headerLine} AND (contains(text, ${delimiter}) OR NOT ${isBlank('text')}))`
}

/**
 * The first and last line of each row that holds a quoted line break: a line that leaves a quote open, and
 * the next line with an odd number of quotes, if that closes it. A quote left open costs only its own line.
 */
function spansSql(delimiter: string): string {
  const { separator, quoted, field } = fieldPatterns(delimiter)
  const opens = `(?:${field}${separator})* ?"${quoted}`
  const closes = `${quoted}" *(?:${separator}${field})*\\r?`
  return `
    WITH odd AS (
      SELECT part, line, lead(line) OVER next AS last, row_number() OVER next AS place,
        regexp_full_match(text, ${literal(opens)})
          AND coalesce(regexp_full_match(lead(text) OVER next, ${literal(closes)}), false) AS paired
      FROM csv_lines
      WHERE contains(text, '"') AND (strlen(text) - strlen(replace(text, '"', ''))) % 2 = 1
      WINDOW next AS (PARTITION BY part ORDER BY line))
    SELECT part, line AS first, last FROM odd
    -- In a chain of possible pairs, every second line closes a row and so cannot open one.
    QUALIFY paired
      AND (place - max(CASE WHEN paired THEN 0 ELSE place END) OVER (PARTITION BY part ORDER BY line)) % 2 = 1`
}

const JOINED_LINES = `
  SELECT l.part, CASE WHEN l.line <= s.last THEN s.first ELSE l.line END AS line,
    string_agg(l.text, chr(10) ORDER BY l.line) AS text
  FROM csv_lines l ASOF LEFT JOIN csv_spans s ON l.part = s.part AND l.line >= s.first
  GROUP BY 1, 2`
