import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import type { RequestInput } from '@shared/contract'
import { tarn } from '../../testing/command'
import { type Files, temporaryFolder } from '../../testing/fixtures'
import { openLakehouse, stepOf } from '../../testing/lakehouse'
import { workbook } from '../../testing/workbook'

type Choices = Partial<RequestInput<'import.create'>>

async function staging(name: string, content: string | Uint8Array, files: Files = {}) {
  const lake = await openLakehouse(files)
  const staged = await lake.call('import.stage', {
    path: path.join(temporaryFolder({ [name]: content }), name),
  })
  const { id } = staged
  return {
    lake,
    staged,
    preview: (choices: Choices = {}) => lake.call('import.preview', { id, ...choices }),
    create: (choices: Choices = {}, signal?: AbortSignal) =>
      lake.call('import.create', { id, table: 't', ...choices }, signal),
    rows: (columns: string) => lake.tuples(`SELECT ${columns} FROM t ORDER BY _file_name, _row_number`),
  }
}

it.each(['t.csv', '2024.csv'])(
  'imports %s, whose copy alone would be listed under the same name',
  async (name) => {
    const { lake, create, rows } = await staging(name, 'a,b\nx,1\n')
    await create()
    expect(await rows('a, b')).toEqual([['x', 1]])
    expect(lake.read(`Files/t/${name}`)).toBe('a,b\nx,1\n')
  },
)

it('previews a messy file without writing, imports it, and loads a plain file like it later', async () => {
  const bytes = Buffer.from(
    'Umsätze\r\n\r\nTag;Preis (EUR);PLZ\r\n31.01.2024;1,5;01067\r\n01.02.2024;2,25;80331\r\n02.02.2024;3;1;x\r\n',
    'latin1',
  )
  const { lake, staged, preview, create, rows } = await staging('2024 Umsätze [alt].csv', bytes)
  expect(staged.suggestedTable).toBe('data_2024_umsatze_alt')
  expect(await preview()).toMatchObject({
    detected: {
      format: 'csv',
      settings: {
        encoding: 'windows-1252',
        delimiter: ';',
        header_line: 3,
        decimal: 'comma',
        date_order: 'day-first',
      },
    },
    columns: [
      { name: 'Tag', type: 'date', examples: ['2024-01-31', '2024-02-01'] },
      { name: 'Preis_EUR', type: 'double' },
      { name: 'PLZ', type: 'string' },
    ],
    counts: { rows: 2, rejected: 1 },
    firstRejected: [{ line: 6, text: '02.02.2024;3;1;x', reason: 'Expected 3 values, found 4.' }],
    problem: null,
  })
  expect(lake.listing()).toEqual([])

  await create({ names: [{ column: 'Tag', name: 'day' }] })
  expect(readFileSync(path.join(lake.root, 'Files/t/2024 Umsätze [alt].csv'))).toEqual(bytes)
  lake.write({ 'Files/t/later.csv': 'PLZ,Tag,Preis (EUR)\n007,2024-03-01,4.5\n' })
  expect(stepOf(await lake.run(), 't').action).toBe('incremental')
  expect(await rows('day, Preis_EUR, PLZ')).toEqual([
    ['2024-01-31', 1.5, '01067'],
    ['2024-02-01', 2.25, '80331'],
    ['2024-03-01', 4.5, '007'],
  ])
})

it('keeps every column apart, whatever its header', async () => {
  const { preview, create, rows } = await staging(
    'odd.txt',
    `a,a,,a b,a_b,Price ($),price,_file_name,"it's: #1",$x,価格\n1,2,3,4,5,6,7,8,9,10,11\n`,
  )
  const names = (await preview()).columns.map(({ name }) => `"${name}"`)
  await create()
  expect(await rows(names.join(', '))).toEqual([[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]])
})

it('flattens JSON objects, tells keys apart by case, and takes only times out of quotes', async () => {
  const { preview, create, rows } = await staging(
    'a.json',
    '[{"t":1,"T":2,"at":{"day":"2024-01-02"},"id":"12","tags":[1]}]',
  )
  expect((await preview()).columns.map(({ name, type }) => `${name} ${type}`)).toEqual([
    't long',
    'T_2 long',
    'at_day date',
    'id string',
    'tags string',
  ])
  await create()
  expect(await rows('t.t, T_2, at_day, id, tags')).toEqual([[1, 2, '2024-01-02', '12', '[1]']])
})

it('asks about a date that reads both ways, until it is answered or the column is made text', async () => {
  const { lake, preview, create, rows } = await staging('a.csv', 'day,n\n03/04/2024,1\n')
  expect(await preview()).toMatchObject({
    problem: { question: { setting: 'date_order' } },
    columns: [{ type: null }, { type: 'long' }],
  })
  await expect(create()).rejects.toThrow('03/04/2024')
  expect(lake.listing()).toEqual([])
  expect((await preview({ types: [{ column: 'day', type: 'string' }] })).problem).toBeNull()
  await create({ settings: { date_order: 'month-first' } })
  expect(await rows('day')).toEqual([['2024-03-04']])
})

it('asks which sheet of a workbook to import', async () => {
  const sheets = {
    Costs: [
      ['item', 'euros'],
      ['rent', 1.125],
    ],
    Staff: [
      ['name', 'age'],
      ['A', 30],
    ],
  }
  const { preview, create, rows } = await staging('book.xlsx', workbook(sheets))
  expect((await preview()).problem?.question).toMatchObject({ setting: 'sheet' })
  const settings = { sheet: 'Costs' }
  expect((await preview({ settings })).detected).toMatchObject({ format: 'xlsx', sheets: ['Costs', 'Staff'] })
  await create({ settings })
  expect(await rows('item, euros')).toEqual([['rent', 1.125]])
})

it.each<[string, Files, Choices, string]>([
  ['a folder of raw files', { 'Files/T/notes.md': 'mine' }, {}, 'Files/T already exists'],
  ['a pipeline', { 'pipelines/t/pipeline.yaml': 'format: 1\n' }, {}, 'pipelines/t already exists'],
  ['a table', { 't.csv': 'x\n1\n' }, {}, 'already has a table named t'],
  ['a name that is a path', {}, { table: '../t' }, 'cannot name a table'],
  ['mostly rejected rows', {}, { types: [{ column: 'b', type: 'date' }] }, '1 of 1 row cannot be read'],
  ['an unknown column', {}, { types: [{ column: 'z', type: 'date' }] }, 'no column named "z"'],
  ['two columns of one name', {}, { names: [{ column: 'b', name: 'A' }] }, 'Two columns'],
  [
    'swapped names',
    {},
    {
      names: [
        { column: 'a', name: 'b' },
        { column: 'b', name: 'a' },
      ],
    },
    'another header',
  ],
])('refuses %s and changes nothing', async (_, files, choices, message) => {
  const { lake, create } = await staging('a.csv', 'a,b\n1,x\n', files)
  const before = lake.listing()
  await expect(create(choices)).rejects.toThrow(message)
  expect(lake.listing()).toEqual(before)
})

it('takes back its files when the run is cancelled, and can be tried again', async () => {
  const { lake, create, rows } = await staging('a.csv', 'a,b\n1,x\n')
  const controller = new AbortController()
  lake.workspace.subscribe(({ type }) => type === 'run-changed' && controller.abort())
  await expect(create({}, controller.signal)).rejects.toThrow('Cancelled')
  expect(lake.listing().filter((file) => !String(file).startsWith('.tarn'))).toEqual([])
  await create()
  expect(await rows('a, b')).toEqual([[1, 'x']])
})

it('imports from the command line, which names the flag that settles a question', async () => {
  const folder = temporaryFolder({ 'in.csv': 'day\tzip\n03/04/2024\t1234\n' })
  const lake = path.join(folder, 'lake')
  const command = ['import', lake, path.join(folder, 'in.csv'), '--table', 'visits']
  expect(await tarn(...command)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--date-order day-first or'),
  })
  expect(await tarn(...command, '--decimal', 'dot')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--decimal'),
  })
  expect(existsSync(lake)).toBe(false)

  const done = await tarn(
    ...command,
    '--date-order',
    'day-first',
    '--delimiter',
    'tab',
    '--type',
    'zip=string',
  )
  expect(done).toMatchObject({ code: 0, stdout: expect.stringContaining('Imported 1 row into visits.') })
  const { stdout } = await tarn('query', lake, 'SELECT day, zip FROM visits', '--format', 'json')
  expect(JSON.parse(stdout)).toEqual([{ day: '2024-04-03', zip: '1234' }])
})

it("shows a large file's first values, and then what only the whole of it tells", async () => {
  const rows = '1,abcdefghijklmnopqrstuvwxyz\n'.repeat(40_000)
  const { lake, staged, preview } = await staging('large.csv', `n,word\n${rows}7\n1.5,last\n`)
  expect(await lake.call('import.firstValues', { id: staged.id })).toMatchObject([
    { name: 'n', type: 'long', examples: ['1', '1', '1'] },
    { name: 'word', type: 'string' },
  ])
  expect(await preview()).toMatchObject({
    columns: [{ type: 'double' }, { type: 'string' }],
    counts: { rows: 40_001, rejected: 1 },
    firstRejected: [{ line: 40_002, text: '7', reason: 'Expected 2 values, found 1.' }],
  })
})
