import { readFileSync } from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { jsonRowsSql } from '../duckdb/look-up'
import { literal } from '../duckdb/quote'
import { sourceFixture } from '../pipelines/sources/testing/source-fixture'
import { openDatabase, temporaryFolder } from '../testing/fixtures'
import { openLakehouse, stepOf, type TestLakehouse } from '../testing/lakehouse'
import { workbook } from '../testing/workbook'

// The rule: a value loads exactly, stays text, or is reported. Each value is generated from what it means.

interface Value {
  text: string
  /** A number as `canonical` gives it, a time in UTC to the nanosecond, or null for none. Absent for a code or a word. */
  means?: string | null
  /** Whether JSON can write it without quotes. */
  bare?: boolean
}

function canonical(number: string) {
  const [, sign, whole, fraction = '', exponent = '0'] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e([-+]?\d+))?$/i.exec(number) ?? []
  if (whole === undefined) return number
  const digits = `${whole}${fraction}`.replace(/^0+/, '')
  const kept = digits.replace(/0+$/, '')
  return kept ? `${sign}${kept}e${Number(exponent) - fraction.length + digits.length - kept.length}` : '0'
}

const number = (text: string, plain = text): Value => ({
  text,
  means: canonical(plain),
  bare: text === plain,
})
const digits = (min: number, max: number) =>
  fc.stringMatching(new RegExp(`^[1-9]\\d{${min - 1},${max - 1}}$`))
const pair = (a: fc.Arbitrary<string>, b: fc.Arbitrary<string>) =>
  fc.tuple(a, b).map((both) => both.join('.'))
const amount = pair(digits(1, 3), digits(2, 2))
const second = fc
  .integer({ min: 1e9, max: 2e9 })
  .map((epoch) => new Date(epoch * 1000).toISOString().slice(0, 19))
const time = (text: string, iso: string, fraction = ''): Value => ({
  text,
  means: `${iso}.${fraction.padEnd(9, '0')}`,
})

const KINDS: Record<string, fc.Arbitrary<Value>> = {
  whole: digits(1, 3).map((text) => number(text)),
  // Odd, and so beyond what a double holds.
  wide: digits(17, 17).map((text) => number(`${text}1`)),
  huge: digits(20, 25).map((text) => number(`${text}1`)),
  amount: amount.map((text) => number(`-${text}`)),
  printed: fc.integer({ min: 1, max: 1e6 }).map((n) => number(String(n / 7 + 1000))),
  long: pair(digits(18, 18), digits(1, 1)).map((text) => number(`${text}1`)),
  percent: amount.map((text) => number(`${text}%`, `${text}e-2`)),
  millions: amount.map((text) => number(`${text}M`, `${text}e6`)),
  padded: digits(4, 4).map((text) => ({ text: `0${text}` })),
  lot: fc.tuple(digits(2, 2), digits(1, 1)).map((both) => ({ text: both.join('E') })),
  day: second.map((iso) => time(iso.slice(0, 10), `${iso.slice(0, 10)}T00:00:00`)),
  instant: second.map((iso) => time(`${iso}Z`, iso)),
  nanos: fc
    .tuple(second, digits(8, 8))
    .map(([iso, fraction]) => time(`${iso}.${fraction}7Z`, iso, `${fraction}7`)),
  word: fc.constantFrom({ text: 'birch' }, { text: ' a "b", c ' }),
  none: fc.constantFrom(
    { text: '', means: null },
    { text: 'N/A', means: null },
    { text: '***', means: null },
  ),
}

/** For each kind a column of it alone, and two in which another kind turns up last. */
const COLUMNS = Object.entries(KINDS).flatMap(([name, kind], seed) => {
  const [own, whole, fraction] = [kind, KINDS.whole!, KINDS.amount!].map((values) =>
    fc.sample(values, { seed, numRuns: 4 }),
  )
  return [
    { name, values: own! },
    { name: `whole_then_${name}`, values: [...whole!.slice(1), own![0]!] },
    { name: `amount_then_${name}`, values: [...fraction!.slice(1), own![0]!] },
  ]
})

type Column = (typeof COLUMNS)[number]

/** `times` repeats the first row, so that the others lie beyond any sample. */
function rowsOf(columns: Column[], times = 1) {
  const rows = columns[0]!.values.map((_, row) => columns.map(({ values }) => values[row]!))
  return [...Array.from({ length: times - 1 }, () => rows[0]!), ...rows].map((values, index) => [
    number(String(index - times + 1)),
    ...values,
  ])
}

const quoted = ({ text }: Value) => `"${text.replaceAll('"', '""')}"`
const namesOf = (columns: Column[]) => ['id', ...columns.map(({ name }) => name)]
const csv = (columns: Column[], times?: number) =>
  `${[namesOf(columns).join(), ...rowsOf(columns, times).map((row) => row.map(quoted).join())].join('\n')}\n`

const FORMATS: Record<string, (columns: Column[]) => Promise<string | Uint8Array> | string | Uint8Array> = {
  'small.csv': csv,
  'large.csv': (columns) => csv(columns, Math.ceil(24_000 / columns.length)),
  'lines.jsonl': (columns) =>
    rowsOf(columns)
      .map(
        (row) =>
          `{${row.map((value, index) => `"${namesOf(columns)[index]}":${value.bare ? value.text : JSON.stringify(value.text)}`).join()}}\n`,
      )
      .join(''),
  'sheet.xlsx': (columns) =>
    workbook({ Data: [namesOf(columns), ...rowsOf(columns).map((row) => row.map(({ text }) => text))] }),
  'text.parquet': async (columns) => {
    const database = await openDatabase()
    const file = path.join(database.root, 'text.parquet')
    const names = namesOf(columns)
    const rows = rowsOf(columns).map((row) =>
      Object.fromEntries(row.map(({ text }, index) => [names[index], text])),
    )
    const select = jsonRowsSql(Object.fromEntries(names.map((name) => [name, 'VARCHAR'])), rows)
    await database.withConnection({}, (connection) => connection.run(`COPY (${select}) TO ${literal(file)}`))
    return readFileSync(file)
  },
}

function meaningOf(loaded: string) {
  const [, day, clock = '00:00:00', fraction = ''] =
    /^(\d{4}-\d\d-\d\d)(?: ([\d:]{8})(?:\.(\d+))?(?:\+00)?)?$/.exec(loaded) ?? []
  return day ? `${day}T${clock}.${fraction.padEnd(9, '0')}` : canonical(loaded)
}

/** The values that were changed, in a column of which no warning speaks. `rows` begin with their id. */
function silentChanges(
  columns: Column[],
  types: string[],
  rows: unknown[][],
  warnings: readonly string[],
  file: string,
) {
  return rows.flatMap(([id, ...cells]) =>
    columns.flatMap(({ name, values }, index) => {
      const { text, means, bare } = values[Number(id)]!
      const loaded = cells[index] as string | null
      // A sheet cannot tell empty text from an empty cell, and in JSON 1.50 is the number 1.5.
      const isText =
        loaded === text ||
        (file.endsWith('.xlsx') && text === '' && loaded === null) ||
        (file.endsWith('.jsonl') && bare && canonical(loaded ?? '') === means)
      const isExact =
        types[index] === 'VARCHAR' ? isText : means === (loaded === null ? null : meaningOf(loaded))
      return isExact || warnings.some((warning) => warning.includes(`column ${name}:`))
        ? []
        : [{ name, text, loaded }]
    }),
  )
}

describe.each(Object.entries(FORMATS))(
  'each value of %s loads exactly, stays text, or is reported',
  (file, write) => {
    const names = namesOf(COLUMNS)
      .map((name) => `"${name}"`)
      .join()

    it('when browsed and when imported', async () => {
      const content = await write(COLUMNS)
      const lake = await openLakehouse({ [`browsed${path.extname(file)}`]: content })
      const { id } = await lake.call('import.stage', {
        path: path.join(temporaryFolder({ [file]: content }), file),
      })
      const { run } = await lake.call('import.create', { id, table: 'imported' })
      const browsing = await lake.call('sql.run', { id: 'q', sql: 'FROM browsed LIMIT 0' })
      for (const [table, warnings] of [
        ['browsed', browsing.warnings],
        ['imported', run.steps[0]!.warnings],
      ] as const) {
        const { columns } = await lake.call('tables.detail', { name: table })
        const types = COLUMNS.map(({ name }) => columns.find((column) => column.name === name)!.type)
        const rows = await lake.tuples(
          `SELECT COLUMNS(*)::VARCHAR FROM (SELECT ${names} FROM ${table} WHERE id::INTEGER >= 0)`,
        )
        expect(rows).toHaveLength(4)
        expect(silentChanges(COLUMNS, types, rows, warnings ?? [], file)).toEqual([])
        // Inference has a type or text for everything but nanoseconds.
        expect(warnings?.filter((warning) => !warning.includes('microseconds'))).toEqual([])
        if (file.endsWith('.csv'))
          expect(types.filter((type) => type !== 'VARCHAR').length).toBeGreaterThan(20)
      }
    })

    const fitting = {
      long: ['whole', 'wide', 'padded', 'lot', 'millions', 'none'],
      double: ['whole', 'wide', 'huge', 'amount', 'printed', 'long', 'percent', 'padded', 'lot', 'none'],
      'decimal(30,4)': ['wide', 'huge', 'long', 'percent', 'padded'],
      date: ['day', 'instant', 'none'],
      timestamp: ['day', 'instant', 'nanos'],
      string: ['long', 'word', 'none'],
    }

    it('in declared columns of every type', async () => {
      const columns = Object.entries(fitting).flatMap(([type, kinds], group) =>
        kinds.map((kind) => ({
          type,
          name: `${kind}_${group}`,
          values: COLUMNS.find(({ name }) => name === kind)!.values,
        })),
      )
      const declared = Object.fromEntries(
        [{ name: 'id', type: 'long' }, ...columns].map(({ name, type }) => [name, { type }]),
      )
      const lake = await sourceFixture({ columns: declared }, { [file]: await write(columns) })
      const { warnings, rowsRejected } = await lake.run()
      const rows = await lake.query(`SELECT ${namesOf(columns).join()} FROM bronze WHERE id >= 0`)
      expect([rows.length, rowsRejected]).toEqual([4, 0])
      const types = columns.map(({ type }) => (type === 'string' ? 'VARCHAR' : type))
      expect(silentChanges(columns, types, rows, warnings, file)).toEqual([])
    })
  },
)

describe('each value that DuckDB reads loads exactly, stays text, or is reported', () => {
  const names = namesOf(COLUMNS).map((name) => `"${name}"`)

  async function expectNoSilentChanges(lake: TestLakehouse, from: string, file: string, told: string[] = []) {
    const select = `SELECT ${names.join()} FROM ${from} WHERE id::INTEGER >= 0`
    await lake.workspace.lakehouse.withQuery(
      select,
      {},
      async (connection, { sql, columns, warnings = [] }) => {
        // DuckDB keeps a column of mixed values as JSON, which is text in quotes.
        const texts = columns.map(({ name, type }) =>
          type === 'JSON' ? `"${name}" ->> '$'` : `"${name}"::VARCHAR`,
        )
        const rows = await connection.tuples(`SELECT ${texts.join()} FROM (${sql})`)
        const types = columns.slice(1).map(({ type }) => (type === 'JSON' ? 'VARCHAR' : type))
        // These warnings name their column in other words than the reader's. Keeping text excuses nothing.
        const named = [...told, ...warnings].map((warning) => warning.replace(/ in (\w+) /, ' column $1: '))
        expect(rows).toHaveLength(4)
        expect(silentChanges(COLUMNS, types, rows, named, file)).toEqual([])
      },
    )
  }

  it.each(['small.csv', 'lines.jsonl', 'text.parquet'])('in %s, named in SQL', async (file) => {
    await expectNoSilentChanges(
      await openLakehouse({ [file]: await FORMATS[file]!(COLUMNS) }),
      `'${file}'`,
      file,
    )
  })

  it('in a CSV view', async () => {
    const lake = await openLakehouse({
      'pipelines/p/pipeline.yaml': 'format: 1\nviews: { v: v.csv }\ntables: { t: { layer: gold } }\n',
      'pipelines/p/v.csv': csv(COLUMNS),
      'pipelines/p/t.sql': 'FROM v',
    })
    await expectNoSilentChanges(lake, 't', 'v.csv', stepOf(await lake.run(), 't').warnings)
  })
})
