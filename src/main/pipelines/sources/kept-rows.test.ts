import { describe, expect, it } from 'vitest'
import { sourceSchema } from '@shared/pipeline/source-schema'
import { Random } from '../../lakehouse/demo/random'
import { compactTable } from '../upkeep/compact-table'
import { sourceFixture } from './testing/source-fixture'

const csv = (...values: (number | string)[]) => `n\n${values.join('\n')}\n`
const KEEPING = { keep_missing: true, columns: { n: { type: 'int' } } }

type Fixture = Awaited<ReturnType<typeof sourceFixture>>

/** A source that has loaded 1 and 2 from a file that has since been archived. */
async function archived(settings: object = {}, content = csv(1, 2)) {
  const lake = await sourceFixture({ ...KEEPING, ...settings }, { 'export.csv': content })
  await lake.run()
  lake.remove('export.csv')
  expect((await lake.run()).action).toBe('unchanged')
  return lake
}

const numbers = async (lake: Fixture) => (await lake.rows('n')).flat().map(Number)

function redefine(lake: Fixture, settings: object) {
  lake.source.spec = sourceSchema.parse({ files: 'Files/**', ...KEEPING, ...settings })
}

describe('a name that is used again', () => {
  it("keeps the archived file's rows, and numbers the later file's after them", async () => {
    const lake = await archived()
    lake.write({ 'export.csv': csv(3) })
    await lake.run()
    lake.append('export.csv', '4\n')
    await lake.run()
    expect(await lake.rows('n, _row_number')).toEqual([1, 2, 3, 4].map((n) => [`${n}`, `${n}`]))
  })

  it('takes a file replaced between two runs for a correction, and says how many rows left', async () => {
    const lake = await archived()
    lake.write({ 'export.csv': csv(3, 4, 5) })
    const { version } = await lake.run()
    lake.write({ 'export.csv': csv(6) })
    expect((await lake.run()).warnings).toEqual([
      `Files/export.csv has changed, so its 3 earlier rows left the table, and it was read anew. Version ${version} still has them.`,
    ])
    expect(await numbers(lake)).toEqual([1, 2, 6])
  })

  it('says of no rows that they left when their file only made way for the next', async () => {
    const lake = await sourceFixture(KEEPING, { 'export.csv': csv(1, 2) })
    await lake.run()
    lake.write({ 'old/export.csv': csv(1, 2), 'export.csv': csv(3) })
    expect(await lake.run()).toMatchObject({ summary: 'Applied 1 moved file, 1 changed file', warnings: [] })
    expect(await numbers(lake)).toEqual([3, 1, 2])
  })

  it('remembers that the file was gone even if that run failed', async () => {
    const lake = await sourceFixture(KEEPING, { 'export.csv': csv(1) })
    await lake.run()
    lake.remove('export.csv')
    lake.write({ 'bad.csv': 'other\n1\n' })
    expect(await lake.failure()).toMatchObject({ code: 'missing-column' })
    lake.remove('bad.csv')
    lake.write({ 'export.csv': csv(2) })
    await lake.run()
    expect(await numbers(lake)).toEqual([1, 2])
  })
})

describe('a file that comes again', () => {
  const long = Array.from({ length: 60_000 }, (_, index) => index + 100_000)

  it.each([
    ['back', 'export.csv', [1, 2], []],
    ['moved', 'old/renamed.csv', [1, 2], []],
    ['moved and grown', 'old/renamed.csv', [1, 2], [3]],
    ['long, moved and grown', 'renamed.csv', long, [3]],
  ])('is loaded once: %s', async (_, name, before, more) => {
    const lake = await archived({}, csv(before.join('\n')))
    lake.write({ [name]: csv([...before, ...more].join('\n')) })
    expect((await lake.run()).summary).toBe('Applied 1 moved file')
    expect(await lake.query('SELECT _source_path, count(*) FROM bronze GROUP BY 1')).toEqual([
      [`Files/${name}`, String(before.length + more.length)],
    ])
  })
})

it('warns once when a file goes whose copy was loaded beside it', async () => {
  const lake = await sourceFixture(KEEPING, { 'a.csv': csv(1, 2), 'b.csv': csv(1, 2), 'c.csv': csv(3, 4) })
  await lake.run()
  lake.remove('a.csv')
  lake.remove('c.csv')
  expect((await lake.run()).warnings).toEqual([
    expect.stringContaining(
      'Files/a.csv is gone, and Files/b.csv was loaded with the same bytes, so the table keeps its 2 rows twice.',
    ),
  ])
  expect((await lake.run()).warnings).toEqual([])
})

describe('a rebuild', () => {
  it('carries kept rows to an added column, a wider type and a new name', async () => {
    const lake = await archived()
    lake.write({ 'export.csv': 'n,note\n3,new\n' })
    redefine(lake, {
      columns: { amount: { type: 'double', aliases: ['n'] }, note: { type: 'string', required: false } },
    })
    expect(await lake.run()).toMatchObject({
      summary: 'Reloaded 1 file: its definition or a parameter changed. Kept 2 rows of files that are gone',
      warnings: ['The 2 kept rows of files that are gone cannot be read again, so note is null there.'],
    })
    expect(await lake.rows()).toEqual([
      ['1.0', null],
      ['2.0', null],
      ['3.0', 'new'],
    ])
    expect((await lake.run()).action).toBe('unchanged')
  })

  it('carries them when a later file widens an extra column, with their rejected rows', async () => {
    const lake = await archived({ extra_columns: true }, 'n,size\n1,5\n2,6\nx,7\n')
    lake.write({ 'b.csv': 'n,size\n3,1.5\n' })
    await lake.run()
    expect(await lake.rows()).toEqual([
      ['3', '1.5'],
      ['1', '5.0'],
      ['2', '6.0'],
    ])
    expect(await lake.query('SELECT text FROM rejected')).toEqual([['x,7']])
  })

  it('refuses to cut a kept value, or to drop a kept column unasked', async () => {
    const columns = { n: { type: 'int' }, size: { type: 'double' } }
    const lake = await archived({ columns }, 'n,size\n1,1.5\n')
    redefine(lake, { columns: { ...columns, size: { type: 'long' } } })
    expect((await lake.failure())?.message).toContain('their value "1.5" in size does not fit the type long')
    redefine(lake, {})
    expect((await lake.failure())?.message).toContain('they have values in size')
    expect((await lake.run({ full: true, keepRows: true })).warnings).toContainEqual(
      expect.stringContaining('lost their values in size'),
    )
    expect(await lake.rows()).toEqual([['1']])
  })

  it('in full keeps them when asked, and otherwise says how many it dropped and where they are', async () => {
    const lake = await archived()
    lake.write({ 'b.csv': csv(3) })
    const { version } = await lake.run({ full: true, keepRows: true })
    expect(await numbers(lake)).toEqual([3, 1, 2])
    expect((await lake.run({ full: true })).warnings).toEqual([
      expect.stringContaining(`dropped 2 rows kept from 1 missing file. Version ${version} still has them.`),
    ])
    expect(await numbers(lake)).toEqual([3])
  })
})

it.each([1, 2, 3])('holds every delivery once, whatever happens to the files (seed %i)', async (seed) => {
  const generator = new Random(seed)
  const random = () => generator.next()
  const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)]!
  const lake = await sourceFixture(KEEPING)
  const present = new Map<string, number[]>()
  const away: number[][] = []
  let last = 0
  const put = (name: string, values: number[]) =>
    lake.write({ [name]: csv(...present.set(name, values).get(name)!) })
  const take = (name: string) => {
    const values = present.get(name)!
    present.delete(name)
    lake.remove(name)
    return values
  }

  for (let round = 0; round < 30; round++) {
    const [name, other] = [0, 1].map(() => pick(['a.csv', 'b.csv', 'c.csv'])) as [string, string]
    const chance = random()
    if (!present.has(name)) put(name, (chance < 0.3 && away.pop()) || [++last, ++last])
    else if (chance < 0.5) away.unshift(take(name))
    else if (chance < 0.7) put(name, [...present.get(name)!, ++last])
    else if (chance < 0.8 || present.has(other)) put(name, [++last])
    else put(other, take(name))
    if (random() < 0.15) redefine(lake, { columns: { n: { type: pick(['int', 'long', 'string']) } } })
    await lake.run({ full: random() < 0.1, keepRows: true })
    if (random() < 0.2)
      await compactTable(
        { ...lake, signal: new AbortController().signal },
        undefined,
        await lake.snapshot(),
        { tiered: false },
      )

    const ascending = (values: number[]) => values.sort((a, b) => a - b)
    expect(ascending(await numbers(lake)), `round ${round}`).toEqual(
      ascending([...present.values(), ...away].flat()),
    )
    expect(
      await lake.query('SELECT 1 FROM bronze GROUP BY _source_path, _row_number HAVING count(*) > 1'),
    ).toEqual([])
  }
})
