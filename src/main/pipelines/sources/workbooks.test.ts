import { gzipSync } from 'node:zlib'
import { strToU8, zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { workbook } from '../../testing/workbook'
import { sourceFixture, ticks } from './testing/source-fixture'

const header = ['symbol', 'price']
const styled = (style: number, value: number) => ({ xml: `s="${style}"><v>${value}</v>` })

async function load(content: Buffer, settings: object = { extra_columns: true }) {
  const lake = await sourceFixture(settings, { 'a.xlsx': content })
  await lake.run()
  return lake
}

describe('workbooks', () => {
  it('gives the columns and rows of its CSV twin, also from inside a gzip', async () => {
    const book = workbook(
      {
        Empty: [],
        Data: [
          ['code', 'price', 'ok', 'note'],
          ['007', 1.234, true, { xml: 't="s"><v>0</v>' }],
          ['008', { xml: '><f>B2*2</f><v>2.4680000000000000</v>' }, false],
          ['009', null, null, 'a, "b"\n<c> & d'],
        ],
      },
      { strings: ['<r><t>rich</t></r><r><t xml:space="preserve"> text</t></r><rPh><t>guide</t></rPh>'] },
    )
    for (const content of [book, gzipSync(book)]) {
      const lake = await load(content)
      expect(await lake.columns()).toEqual(['code VARCHAR', 'price DOUBLE', 'ok BOOLEAN', 'note VARCHAR'])
      expect(await lake.rows()).toEqual([
        ['007', '1.234', 'true', 'rich text'],
        ['008', '2.468', 'false', null],
        ['009', null, null, 'a, "b"\n<c> & d'],
      ])
    }
  })

  // Microsoft gives 5 July 2011 as 40729 in the 1900 system and 39267 in the 1904 system.
  it.each([
    [false, 40_729],
    [true, 39_267],
  ])('reads dates and times (1904: %s)', async (from1904, day) => {
    const cells = [styled(1, day), styled(2, day + 0.75), styled(3, 0.5), styled(4, 1.5), styled(5, 3)]
    const formats = [14, 'dd/mm/yyyy\\ hh:mm', 'h:mm AM/PM', '[h]:mm', '[Red]0 "days"']
    const lake = await load(
      workbook({ Data: [['day', 'at', 'clock', 'spent', 'count'], cells] }, { from1904, formats }),
    )
    expect(await lake.rows()).toEqual([['2011-07-05', '2011-07-05 18:00:00', '12:00:00', '36:00:00', '3']])
    expect((await lake.columns()).slice(0, 2)).toEqual(['day DATE', 'at TIMESTAMP'])
  })

  it('rejects errors and formulas without a value, by the number of their row', async () => {
    const rows = [
      header,
      ['two\nlines', 1],
      [],
      ['B', { xml: 't="e"><v>#DIV/0!</v>' }],
      ['C', { xml: '><f>B2</f><v/>' }],
      ['D', 2],
    ]
    const lake = await load(workbook({ Data: rows }), ticks)
    expect(await lake.query('SELECT line, text FROM rejected')).toEqual([
      ['4', 'B,"#DIV/0!"'],
      ['5', 'C,=B2'],
    ])
  })

  it.each([ticks, { ...ticks, decimal: 'comma' }, { extra_columns: true }])(
    'never reads a number cell by the notation of the text beside it (%#)',
    async (settings) => {
      const lake = await load(workbook({ Data: [header, ['A', 1.234], ['B', '2,5'], ['C', 1e-7]] }), settings)
      expect(await lake.rows('price')).toEqual([['1.234'], ['2.5'], ['1e-07']])
    },
  )

  it('finds the header below a title', async () => {
    const rows = [['Prices'], ['Year', 2024], [], [null, ...header], [null, 'A', 1.5], [null, 'B', 2]]
    expect(await (await load(workbook({ Data: rows }), ticks)).rows()).toEqual([
      ['A', '1.5'],
      ['B', '2.0'],
    ])
  })

  it('names columns after merged headers, and gives each row the labels that reach it', async () => {
    const rows = [
      ['Weather'],
      ['Year', 'Region', 'Temp', null, 'Wind', null, 'Fee', 'Note'],
      [null, null, 'Min', 'Max', 'Speed', 'Gust'],
      [2023, 'North', 1, 2, 3, 4, 50, 'x'],
      [null, null, 5, 6, 7, 8],
    ]
    const merges = ['A1:H1', 'A2:A3', 'B2:B3', 'C2:D2', 'E2:F2', 'G2:G3', 'A4:A5', 'B4:B5', 'G4:G5']
    const lake = await load(workbook({ Data: rows }, { merges }))
    expect((await lake.columns()).map((column) => column.split(' ')[0]).join()).toBe(
      'Year,Region,Temp_Min,Temp_Max,Wind_Speed,Wind_Gust,Fee,Note',
    )
    expect((await lake.rows())[1]).toEqual(['2023', 'North', '5', '6', '7', '8', null, null])
  })

  it('keeps the zeros of a code that only its format shows', async () => {
    const rows = [
      ['zip', 'id', 'sum'],
      [styled(1, 1234), styled(2, 1234567), styled(3, 5)],
      [styled(1, 90_210), null, styled(3, 6)],
    ]
    const lake = await load(workbook({ Data: rows }, { formats: ['00000', '000\\-00\\-0000', '0.00'] }))
    expect(await lake.rows()).toEqual([
      ['01234', '001-23-4567', '5'],
      ['90210', null, '6'],
    ])
  })

  it('asks which sheet to read, and passes over hidden ones', async () => {
    const sheets = { North: [header, ['N', 1]], South: [header, ['S', 2]] }
    expect(await (await sourceFixture(ticks, { 'a.xlsx': workbook(sheets) })).failure()).toMatchObject({
      question: { source: 'bronze', setting: 'sheet', choices: [{ value: 'North' }, { value: 'South' }] },
    })
    expect(await (await load(workbook(sheets), { ...ticks, sheet: 'South' })).rows()).toEqual([['S', '2.0']])
    expect(await (await load(workbook(sheets, { hidden: ['North'] }), ticks)).rows()).toEqual([['S', '2.0']])
  })

  it('reads a sheet that is longer than the part examined first', async () => {
    const rows = Array.from({ length: 5000 }, (_, index) => ['x'.repeat(80), index])
    const lake = await load(workbook({ Data: [header, ...rows] }), ticks)
    expect(await lake.query('SELECT count(*), sum(price) FROM bronze')).toEqual([['5000', '12497500.0']])
  })

  it.each([
    ['password', Buffer.from('d0cf11e0a1b11ae10000', 'hex')],
    ['not an xlsx workbook', Buffer.from(zipSync({ 'a.csv': strToU8('a,b') }))],
    ['cut short', workbook({ Data: [header] }).subarray(0, 300)],
  ])('refuses by name: %s', async (cause, content) => {
    expect(await (await sourceFixture(ticks, { 'a.xlsx': content })).failure()).toMatchObject({
      file: 'Files/a.xlsx',
      message: expect.stringContaining(cause),
    })
  })
})
