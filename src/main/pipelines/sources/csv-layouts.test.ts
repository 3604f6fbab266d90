import { describe, expect, it } from 'vitest'
import { detectLayout } from '../../ingest'
import { statFiles } from '../../ingest/files/raw-file'
import { openCsv } from '../../ingest/formats/csv/csv-reader'
import { sourceFixture, ticks } from './testing/source-fixture'

const trades = { columns: { ...ticks.columns, day: { type: 'date', aliases: ['date'] } } }
const words = { columns: { city: { type: 'string' }, country: { type: 'string' } } }
const browsing = { extra_columns: true }

const HEADER = 'symbol,price,day\n'
const ROWS = 'A,1.5,2024-01-31\nB,2.25,2024-02-01\n'
const CLEAN = [
  ['A', '1.5', '2024-01-31'],
  ['B', '2.25', '2024-02-01'],
]
const separated = (text: string, delimiter: string) => text.replaceAll(',', delimiter)

/** What comes before the rows, and the rows. */
const FORMS: Record<string, [top: string, rows: string]> = {
  clean: [HEADER, ROWS],
  semicolons: [separated(HEADER, ';'), separated(ROWS, ';')],
  tabs: [separated(HEADER, '\t'), separated(ROWS, '\t')],
  pipes: [separated(HEADER, '|'), separated(ROWS, '|')],
  'a sep line': [`sep=^\n${separated(HEADER, '^')}`, separated(ROWS, '^')],
  'a mark and CRLF': ['\uFEFFReport\r\n\r\nsymbol,price,day\r\n', ROWS.replaceAll('\n', '\r\n')],
  'a title': [`Prices\n${HEADER}`, ROWS],
  'a title with commas': [`Prices, daily, 2024\n${HEADER}`, ROWS],
  'commas above semicolons': [
    `Prices, daily\nBy day, in euros\n${separated(HEADER, ';')}`,
    separated(ROWS, ';'),
  ],
  'a padded title': [`Prices,,\n,,\n${HEADER}`, ROWS],
  'settings above': [`Account,12\nCurrency,EUR\n\n${HEADER}`, ROWS],
  comments: [`${'# one, two, three\n'.repeat(200)}${HEADER}`, ROWS],
  'a header as a comment': [`# made today\n# ${HEADER}`, ROWS],
  'empty rows': [`\n${HEADER}`, `\n,,\n${ROWS} , ,\n"","",""\n`],
  'trailing separators': ['symbol,price,day,,\n', ROWS.replaceAll('\n', ',,\n')],
  'trailing separators on rows': [HEADER, ROWS.replaceAll('\n', ',\n')],
  'a trailing separator on the header': ['symbol,price,day,\n', ROWS],
  'an open quote in a title': [`"Prices\n${HEADER}`, ROWS],
  'a title with another line ending': [`Prices\r\n${HEADER}`, ROWS],
  'a header with another line ending': [HEADER, ROWS.replaceAll('\n', '\r\n')],
  'the same header again': [HEADER, `${ROWS}${HEADER}`],
  'repeated headers': [HEADER, `${ROWS}\uFEFF"Symbol", PRICE ,day\n`],
}
const DECLARED_FORMS: typeof FORMS = {
  'another order and case': [' DATE ,Symbol,"Price"\n', '2024-01-31,A,1.5\n2024-02-01,B,2.25\n'],
  'extra and blank headers': [',symbol,price,day,note\n', ROWS.replace(/^(.+)$/gm, '7,$1,x')],
  'a duplicate that agrees': ['symbol,price,day,symbol\n', ROWS.replace(/^(.)(.+)$/gm, '$1$2,$1')],
  'no header': ['', ROWS],
  'a title and no header': ['Prices\n', ROWS],
}
const SLOW = /quote in a title|another line ending|repeated|empty rows|separator on the header/

function filesOf(forms: typeof FORMS, copies: number) {
  return Object.fromEntries(
    Object.entries(forms).map(([name, [top, rows]]) => [`${name}.csv`, top + rows.repeat(copies)]),
  )
}

describe('the layout of delimited text', () => {
  it.each([
    ['declared columns in small files', trades, { ...FORMS, ...DECLARED_FORMS }, 1],
    ['declared columns in large files', trades, { ...FORMS, ...DECLARED_FORMS }, 1200],
    ['no declared columns in small files', browsing, FORMS, 1],
    ['no declared columns in large files', browsing, FORMS, 1200],
  ])('reads each form like its clean twin, with %s', async (_, settings, forms, copies) => {
    const files = filesOf(forms, copies)
    const lake = await sourceFixture(settings, files)
    expect((await lake.run()).rowsRejected).toBe(0)
    expect(await lake.columns()).toEqual(['symbol VARCHAR', 'price DOUBLE', 'day DATE'])
    expect(
      await lake.query(
        'SELECT _file_name, symbol, price, day, count(*) FROM bronze GROUP BY ALL ORDER BY ALL',
      ),
    ).toEqual(
      Object.keys(files)
        .sort()
        .flatMap((name) => CLEAN.map((row) => [name, ...row, String(copies)])),
    )
  })

  it('lets DuckDB read the harmless forms directly', async () => {
    const files = filesOf({ ...FORMS, ...DECLARED_FORMS }, 1200)
    const { root, source, database } = await sourceFixture(trades, files)
    const paths = Object.keys(files)
      .filter((name) => !SLOW.test(name))
      .map((name) => `Files/${name}`)
    for (const file of await statFiles(root, paths)) {
      const layout = await detectLayout(file, source)
      if (layout.format !== 'csv') throw new Error(`${file.path} is not delimited`)
      const count = await database.withConnection({}, (connection) => {
        const context = {
          connection,
          spec: source.spec,
          signal: new AbortController().signal,
          scratchFile: () => '',
        }
        return connection.count(
          openCsv(context, { layout, parts: [{ file, start: 0, rowsBefore: 0 }] }).quick!,
        )
      })
      expect(count, file.path).toBe(2400)
    }
  })

  it.each([
    ['1,x\n2,y\n', 'column_1 column_2', 2],
    ['1,5;2,5\n3,5;4,5\n', 'column_1 column_2', 2],
    ['Price, EUR;Weight, kg\n1,5;2,5\n3,5;4,5\n', 'Price_EUR Weight_kg', 2],
    ['price\n1,5\n2,5\n3\n', 'price', 3],
    ['name\nSmith, Ann\nDoe, Jo\n', 'name', 2],
    ['name,tags\nA,x;y;z\nB,x;y;w\n', 'name tags', 2],
    ['Cities\ncity,country\nOslo,Norway\nRome,Italy\n', 'city country', 2],
    ['country,2019,2020\nNorway,1.5,2.5\n', 'country 2019 2020', 1],
    ['#,name\n1,A\n2,B\n', '_ name', 2],
    ['colour,uses\n#fff,1\n#000,2\n', 'colour uses', 2],
    ['a, b, c\n1, 2, 3\n4, 5, 6\n', 'a b c', 2],
    [',a,a\n0,1,2\n1,5,6\n', 'column_1 a a_2', 2],
    ['a,b\n1,2,\n3,x,\n5,6,\n', 'a b', 3],
    ['A,,\nB,1,2\nC,3,4\n', 'column_1 column_2 column_3', 3],
    ['a,b,\n1,2,x\n', 'a b column_3', 1],
    ['"two\nlines",b\n1,2\n', 'two_lines b', 1],
  ])('finds the table in %j by its shape', async (text, names, rows) => {
    const lake = await sourceFixture(browsing, { 'a.csv': text })
    expect(await lake.run()).toMatchObject({ rowsOut: rows, rowsRejected: 0 })
    const columns = (await lake.snapshot()).columns.slice(0, -5)
    expect(columns.map(({ name }) => name).join(' ')).toBe(names)
  })

  it('keeps a footer as rejected rows, with their true lines', async () => {
    const lake = await sourceFixture(trades, {
      'a.csv': `Prices\n\n${HEADER}${ROWS}${ROWS}\nTotal,7.5\nEnd of report\n`,
    })
    expect(await lake.run()).toMatchObject({ rowsIn: 6, rowsOut: 4 })
    expect(await lake.query('SELECT line, text FROM rejected')).toEqual([
      ['9', 'Total,7.5'],
      ['10', 'End of report'],
    ])
  })

  it.each([1, 1200])('rejects totals and day numbers that would pass for rows (%i)', async (copies) => {
    const rows = `${HEADER}${ROWS.repeat(copies)}TOTAL,3,2024-02-02\n`
    const lake = await sourceFixture(trades, {
      'a.csv': `${rows}Total,6.75,\n`,
      'b.csv': `x\n${rows}C,1,45322\n`,
    })
    expect((await lake.run()).rowsOut).toBe(4 * copies + 2)
    expect(await lake.query('SELECT text FROM rejected ORDER BY file')).toEqual([
      ['Total,6.75,'],
      ['C,1,45322'],
    ])
  })

  it.each([
    [words, 'Oslo,Norway\n', { code: 'missing-column' }, { header_line: 0 }],
    [trades, '1.5,A,2024-01-31\n', { question: { setting: 'header_line' } }, null],
    [
      trades,
      `${ROWS}${HEADER}${ROWS}`,
      { line: 1, question: { choices: [{ value: '3' }] } },
      { header_line: 3 },
    ],
    [
      browsing,
      'a,b;c\nd,e;f\n',
      { question: { source: 'bronze', setting: 'delimiter' } },
      { delimiter: ';' },
    ],
    [
      { ...trades, header_line: 9 },
      HEADER + ROWS,
      { message: 'There is no header on line 9.' },
      { header_line: 1 },
    ],
    [words, 'city country\n"New York" USA\n', { code: 'missing-column' }, { delimiter: ' ' }],
  ])('stops at a doubt that a setting settles (%#)', async (settings, text, problem, answer) => {
    const lake = await sourceFixture(settings, { 'a.csv': text })
    expect(await lake.failure()).toMatchObject({ file: 'Files/a.csv', ...problem })
    if (!answer) return
    const settled = await sourceFixture({ ...settings, ...answer }, { 'a.csv': text })
    expect(await settled.run()).toMatchObject({ rowsOut: text.includes(HEADER) ? 2 : 1, rowsRejected: 0 })
  })

  it('does not choose between duplicate columns that differ, until an alias does', async () => {
    const files = { 'a.csv': `symbol,price,Price\n${'A,1,1\n'.repeat(8000)}B,2,3\n` }
    expect(await (await sourceFixture(ticks, files)).failure()).toMatchObject({
      line: 8002,
      hint: expect.stringContaining('price_1 or price_2'),
    })
    const lake = await sourceFixture({ columns: { price: { type: 'int', aliases: ['price_2'] } } }, files)
    await lake.run()
    expect((await lake.rows()).at(-1)).toEqual(['3'])
  })

  describe('a change deep in a large file', () => {
    const top = `city,country\n${`${'Oslo'.repeat(25)},Norway\n`.repeat(45_000)}`

    it.each([
      ['country,city\nItaly,Rome\n', 'another order'],
      ['city;country\nRome;Italy\n', 'another delimiter'],
    ])('stops at the second header in %j', async (rest, cause) => {
      const lake = await sourceFixture(words, { 'a.csv': top + rest })
      expect(await lake.failure()).toMatchObject({ line: 45_002, message: expect.stringContaining(cause) })
    })

    it.each([
      ['"Rome, ""RM""",Italy\n', 'Rome, "RM"', 0],
      ['Rome,Italy\r\nRome,Italy\r\n', 'Rome', 0],
      ['Rome,Italy\nBern,Switzerland,CH\nGraz;Austria\n', 'Rome', 2],
    ])('reads or rejects %j', async (rest, city, rowsRejected) => {
      const lake = await sourceFixture(words, { 'a.csv': top + rest })
      expect(await lake.run()).toMatchObject({ rowsIn: 44_999 + rest.split('\n').length, rowsRejected })
      expect(await lake.query("SELECT DISTINCT city FROM bronze WHERE country = 'Italy'")).toEqual([[city]])
    })
  })

  it('reads only the new lines of a grown file with a title, and no repeated header', async () => {
    const lake = await sourceFixture(trades, { 'a.csv': `Prices\n${HEADER}${ROWS}` })
    await lake.run()
    lake.append('a.csv', `${HEADER},,\n${ROWS}`)
    expect(await lake.run()).toMatchObject({ rowsIn: 2, rowsRejected: 0 })
    expect(await lake.rows()).toEqual([...CLEAN, ...CLEAN])
  })

  it('reloads a grown file whose new lines show another layout', async () => {
    const lake = await sourceFixture(browsing, { 'a.csv': 'Prices\nDaily\n' })
    await lake.run()
    lake.append('a.csv', HEADER + ROWS)
    await lake.run()
    expect(await lake.rows()).toEqual(CLEAN)
  })
})
