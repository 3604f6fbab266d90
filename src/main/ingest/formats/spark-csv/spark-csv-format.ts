import { fileListLiteral } from '../../../duckdb/quote'
import { LIMITS } from '../../../system/limits'
import type { Format, LayoutSource, RawFile, SparkCsvLayout } from '../../model'
import { sparkRows } from './spark-rows'

/** Nothing is detected: the declared columns take a row's values by position. */
export function sparkCsvLayout({ spec }: LayoutSource): SparkCsvLayout {
  return {
    format: 'spark-csv',
    headers: Object.keys(spec.columns ?? {}),
    storage: { encoding: spec.encoding },
  }
}

/** Each row's line, text and values, with all text in quotes, so that null is the only thing without. */
async function* strictCsv(file: RawFile, { spec }: LayoutSource): AsyncGenerator<string, void> {
  if (!spec.spark_csv) return
  const places = Object.keys(spec.columns ?? {}).map((_, index) => index)
  const cell = (text: string | null = null): string =>
    text === null ? '' : `"${text.replaceAll('"', '""')}"`
  let awaitsHeader = spec.spark_csv.header
  for await (const rows of sparkRows(file, spec.spark_csv, spec.encoding)) {
    if (awaitsHeader && rows.shift()) awaitsHeader = false
    yield rows
      .map(
        ({ line, text, values }) =>
          `${line},${cell(text)},${places.map((at) => cell(values[at])).join(',')}\n`,
      )
      .join('')
  }
}

/** CSV by Spark's rules, for files on which those and Tarn's own differ. */
export const sparkCsvFormat: Format<SparkCsvLayout> = {
  maxParts: 5000,
  lineBased: false,
  plainContent: (file, _, source) => strictCsv(file, source),
  open(_, { layout, parts }) {
    const fields = layout.headers.map((name, index) => ({ name, cell: { sql: `c${index}`, type: 'string' } }))
    const rows = `
      SELECT file_index::BIGINT AS part, line AS position, NULL::VARCHAR AS fault, *
      FROM read_csv(${fileListLiteral(parts.map(({ file }) => file.absolute))},
        columns = {line: 'BIGINT', text: 'VARCHAR', ${fields.map(({ cell }) => `${cell.sql}: 'VARCHAR'`).join(', ')}},
        header = false, delim = ',', quote = '"', escape = '"', new_line = '\\n', allow_quoted_nulls = false,
        auto_detect = false, hive_partitioning = false, compression = 'none', max_line_size = ${LIMITS.lineBytes / 4})`
    return { fields: parts.map(() => fields), quick: null, careful: () => Promise.resolve(rows) }
  },
  describe: () => ({ format: 'csv', settings: {}, sheets: [], lists: [] }),
}
