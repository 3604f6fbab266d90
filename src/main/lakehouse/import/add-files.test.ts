import { existsSync, readdirSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { literal } from '../../duckdb/quote'
import { type Files, temporaryFolder } from '../../testing/fixtures'
import { openLakehouse, type TestLakehouse } from '../../testing/lakehouse'

const shop = (files: string, columns = 'day: { type: date }, amount: { type: int }'): Files => ({
  'pipelines/shop/pipeline.yaml': `format: 1\nsources:\n  sales:\n    files: ${files}\n    columns: { ${columns} }\n`,
})
const sale = (amount: number) => `day,amount\n2024-01-31,${amount}\n`

/** A name with slashes is that of a file in a dropped folder. */
async function stage(lake: TestLakehouse, files: Files) {
  const outside = temporaryFolder(files)
  const staged = []
  for (const name of Object.keys(files)) {
    const { id } = await lake.call('import.stage', { path: path.join(outside, name) })
    staged.push({ id, folder: name.split('/').slice(0, -1).join('/') })
  }
  return staged
}

async function amounts(lake: TestLakehouse) {
  await lake.run()
  return (await lake.tuples('SELECT amount FROM sales ORDER BY 1')).flat()
}

it('never overwrites a file unasked, nor loads the same bytes twice', async () => {
  const lake = await openLakehouse({ ...shop('Files/sales/**'), 'Files/sales/a.csv': sale(1) })
  const files = await stage(lake, {
    'a.csv': sale(2),
    'again.csv': sale(1),
    'b.csv': sale(3),
    'c.csv': sale(3),
  })
  const addition = { source: 'sales', files }
  expect(await lake.call('import.placements', addition)).toMatchObject([
    { state: 'clash', other: 'Files/sales/a.csv', free: 'Files/sales/a_2.csv' },
    { state: 'copy', other: 'Files/sales/a.csv' },
    { state: 'new', free: 'Files/sales/b.csv' },
    { state: 'copy', other: 'Files/sales/b.csv' },
  ])
  await expect(lake.call('import.addFiles', addition)).rejects.toThrow('Files/sales/a.csv is there already')
  expect(readdirSync(path.join(lake.root, 'Files/sales'))).toEqual(['a.csv'])

  const [clashing, ...others] = files
  expect(
    await lake.call('import.addFiles', {
      ...addition,
      files: [{ ...clashing!, choice: 'keep-both' }, ...others],
    }),
  ).toEqual({ added: ['Files/sales/a_2.csv', 'Files/sales/b.csv'], skipped: ['again.csv', 'c.csv'] })
  expect(await amounts(lake)).toEqual([1, 2, 3])

  const [corrected] = await stage(lake, { 'a.csv': sale(9) })
  await lake.call('import.addFiles', { ...addition, files: [{ ...corrected!, choice: 'replace' }] })
  expect(await amounts(lake)).toEqual([2, 3, 9])
})

it.each([
  ['Files/sales/**', '2024/may/a.csv', 'Files/sales/2024/may/a.csv'],
  ['Files/sales', 'sales/may/a.csv', 'Files/sales/may/a.csv'],
  ['Files/sales/*.csv', '2024/may/a.csv', 'Files/sales/a.csv'],
  ['Files/sales/*/*.csv', '2024/may/a.csv', 'Files/sales/may/a.csv'],
  ['Files/all.csv', 'a.csv', 'Files/all.csv'],
])('for a source that reads %s, puts %s at %s', async (glob, name, target) => {
  const lake = await openLakehouse(shop(glob))
  const files = await stage(lake, { [name]: sale(4) })
  expect((await lake.call('import.addFiles', { source: 'sales', files })).added).toEqual([target])
  expect(await amounts(lake)).toEqual([4])
})

it('refuses a file that the source would pass over, and keeps a name that holds a value', async () => {
  const lake = await openLakehouse({
    ...shop('Files/sales/**/*.csv', "amount: { type: int }, till: { type: string, from_name: '{value}' }"),
    'Files/sales/east.csv': sale(1),
  })
  const [json, east] = await stage(lake, { 'a.json': '[]', 'east.csv': sale(2) })
  await expect(lake.call('import.addFiles', { source: 'sales', files: [json!] })).rejects.toThrow(
    'would not take a.json',
  )
  await lake.call('import.addFiles', { source: 'sales', files: [{ ...east!, choice: 'keep-both' }] })
  await lake.run()
  expect(await lake.tuples('SELECT till, sum(amount) FROM sales GROUP BY 1')).toEqual([['east', 3]])
})

it('sorts files into tables by their headers, and offers each to the table that it looks like', async () => {
  const lake = await openLakehouse({ ...shop('Files/sales/**'), 'Files/sales/a.csv': sale(1) })
  const files = await stage(lake, {
    'stock 2024-01.csv': 'item,count\nlong name of an item,1\n',
    'stock 2024-02.csv': 'Count;Item\n2;b\n',
    'feb.csv': 'Amount;DAY\n5;2024-02-01\n',
    'staff-march.json': '[{"who":1}]',
  })
  const [january, february, sales, staff] = files.map(({ id }) => id)
  const expected = [
    { ids: [january, february], table: 'stock', source: null },
    { ids: [sales], alike: ['sales'], source: 'sales' },
    { ids: [staff], table: 'staff', source: null },
  ]
  expect(await lake.call('import.group', { files })).toMatchObject(expected)
  expect(await lake.call('import.group', { files, source: 'sales' })).toMatchObject(expected)
})

it('makes several tables in one pipeline, without the columns left out, or makes none', async () => {
  const lake = await openLakehouse({ ...shop('Files/sales/**'), 'Files/sales/a.csv': sale(1) })
  const before = lake.read('pipelines/shop/pipeline.yaml')
  const [people, one, two, unfit] = await stage(lake, {
    'people.csv': 'name,secret\nAda,x\n',
    'n/1/n.csv': 'n\n1\n',
    'n/2/n.csv': 'n\n2\n',
    'unfit.csv': 'other\n3\n',
  })
  const create = (...more: (typeof one)[]) =>
    lake.call('import.createAll', {
      pipeline: 'shop',
      tables: [
        { table: 'people', files: [people!], leftOut: ['secret'] },
        { table: 'n', files: [one!, ...more.map((file) => file!)] },
      ],
    })
  await expect(create(unfit)).rejects.toThrow('There is no column n')
  expect(lake.read('pipelines/shop/pipeline.yaml')).toBe(before)
  expect(
    ['Files/people', 'Tables/people', 'Files/n'].filter((at) => existsSync(path.join(lake.root, at))),
  ).toEqual([])

  await create(two)
  expect(readdirSync(path.join(lake.root, 'pipelines'))).toEqual(['shop'])
  expect(await lake.query("SELECT COLUMNS('^[^_]') FROM people")).toEqual([{ name: 'Ada' }])
  expect(await lake.tuples('SELECT n, _folder_name FROM n ORDER BY 1')).toEqual([
    [1, '1'],
    [2, '2'],
  ])
})

it('offers a file to a template only if it has a fair share of its columns, or is dropped on it', async () => {
  const lake = await openLakehouse({})
  await lake.call('templates.add', { template: 'air-quality' })
  const files = await stage(lake, { 'daily.csv': 'Date,Temp\n1981-01-01,20.7\n' })
  expect(await lake.call('import.group', { files })).toMatchObject([{ alike: [], source: null }])
  const source = 'bronze_weather_history'
  expect(await lake.call('import.group', { files, source })).toMatchObject([{ source }])
})

it('offers a template that has no files yet those that give most of its columns, among many others', async () => {
  const lake = await openLakehouse({})
  await lake.call('templates.add', { template: 'stocks' })
  const files = await stage(lake, {
    'nasdaq.csv': 'timestamp,id,exchange,price,dayVolume\n2023-09-05T16:00:00Z,TSLA,NMS,252.5,1000\n',
    'btc.csv': 'symbol,side,price,amount,timestamp\nB,buy,2,1,2023-09-05T16:00:00Z\n',
    'menu.csv': 'dish,price\nSoup,4\n',
  })
  const groups = await lake.call('import.group', { files })
  expect(groups.map(({ source }) => source)).toEqual(['raw_stock_data', 'raw_stock_data', null])
})

it('groups Parquet files whose names look like patterns', async () => {
  const lake = await openLakehouse({})
  const { database } = lake.workspace.lakehouse
  const files = []
  for (const name of ['sales[1].parquet', 'sales[2].parquet']) {
    const file = path.join(database.scratch, name)
    await database.withConnection({}, (connection) =>
      connection.run(`COPY (SELECT 1 AS a) TO ${literal(file)}`),
    )
    files.push(await lake.call('import.stage', { path: file }))
  }
  expect((await lake.call('import.group', { files })).map(({ ids }) => ids.length)).toEqual([2])
})
