import { utimesSync } from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { sourceFixture, ticks } from './testing/source-fixture'

const csv = (...rows: string[]) => ['symbol,price', ...rows, ''].join('\n')

describe('loading a source', () => {
  it('adds where each row came from, and writes no version when nothing is new', async () => {
    const lake = await sourceFixture(ticks, { "d [1]/it's*.csv": csv('A,1', 'B,2'), 'x=1/b.csv': csv('C,3') })
    expect(await lake.run()).toMatchObject({ action: 'rebuilt', version: 0, rowsIn: 3, rowsOut: 3 })
    expect(await lake.rows('* EXCLUDE (_load_date)')).toEqual([
      ['A', '1.0', 'd [1]', "it's*.csv", "Files/d [1]/it's*.csv", '1'],
      ['B', '2.0', 'd [1]', "it's*.csv", "Files/d [1]/it's*.csv", '2'],
      ['C', '3.0', 'x=1', 'b.csv', 'Files/x=1/b.csv', '1'],
    ])
    expect(lake.tableFiles()).toHaveLength(1)
    utimesSync(path.join(lake.root, 'Files/x=1/b.csv'), 1, 1)
    expect(await lake.status()).toEqual({ files: 2, stale: null })
    expect(await lake.run()).toMatchObject({ action: 'unchanged', version: 0 })
  })

  it('gives an empty typed table and a hint where there are no files', async () => {
    const lake = await sourceFixture(ticks, { 'README.md': 'Hello' })
    expect((await lake.run()).warnings).toEqual([
      expect.stringContaining('files at Files/ '),
      'Passed over Files/README.md: it is not a data file.',
    ])
    expect(await lake.columns()).toEqual(['symbol VARCHAR', 'price DOUBLE'])
    lake.write({ 'empty.csv': '' })
    expect((await lake.run()).warnings).toContain('Files/empty.csv has no rows.')
    expect(await lake.rows()).toEqual([])
    expect((await lake.status()).stale).toBeNull()
  })

  it('parses only the new lines of a grown file, and reloads one whose last line was unfinished', async () => {
    const lake = await sourceFixture(ticks, { 'a.csv': csv('A,1', 'B,2') })
    await lake.run()
    lake.append('a.csv', 'C,x\nD,4')
    expect((await lake.status()).stale).toBe('1 grown file')
    expect(await lake.run()).toMatchObject({ action: 'incremental', rowsIn: 2, rowsRejected: 1 })
    lake.append('a.csv', '5\n')
    await lake.run()
    expect(await lake.rows('price, _row_number')).toEqual([
      ['1.0', '1'],
      ['2.0', '2'],
      ['45.0', '3'],
    ])
    expect(await lake.query('SELECT line, text FROM rejected')).toEqual([['4', 'C,x']])
  })

  it('rewrites only the data files that hold a corrected or deleted file', async () => {
    const lake = await sourceFixture(ticks, { 'a.csv': csv('A,1') })
    await lake.run()
    const [untouched] = (await lake.snapshot()).files
    lake.write({ 'b.csv': csv('B,2', 'B,x'), 'c.csv': csv('C,3'), 'd.csv': csv('D,4', 'D,y') })
    await lake.run()
    lake.write({ 'b.csv': csv('B,5', 'B,6') })
    lake.remove('c.csv')
    expect((await lake.run()).warnings).toEqual(['Files/c.csv is gone, so its rows left the table.'])
    expect((await lake.rows('price')).flat()).toEqual(['1.0', '5.0', '6.0', '4.0'])
    expect(await lake.query('SELECT text FROM rejected')).toEqual([['D,y']])
    expect((await lake.snapshot()).files.map((file) => file.path)).toContain(untouched!.path)
  })

  it('stops when every file vanishes, until a full reload is asked for', async () => {
    const lake = await sourceFixture(ticks, { 'a.csv': csv('A,1') })
    await lake.run()
    lake.remove('a.csv')
    expect(await lake.failure()).toMatchObject({ code: 'needs-full-reload' })
    expect(await lake.rows()).toHaveLength(1)
    await lake.run({ full: true })
    expect(await lake.rows()).toEqual([])
  })

  it('keeps the rows of missing files when told to, and refuses a rebuild that they do not fit', async () => {
    const lake = await sourceFixture({ ...ticks, keep_missing: true }, { 'a.csv': csv('A,1') })
    await lake.run()
    lake.remove('a.csv')
    lake.write({ 'b.csv': csv('B,2') })
    await lake.run()
    lake.source.spec.columns.symbol!.type = 'long'
    lake.write({ 'b.csv': csv('2,2') })
    expect(await lake.failure()).toMatchObject({ code: 'needs-full-reload', file: 'Files/a.csv' })
    expect((await lake.rows('symbol')).flat()).toEqual(['A', 'B'])
  })

  it('knows the files of rows that another program wrote without a ledger', async () => {
    const lake = await sourceFixture(ticks, { 'a.csv': csv('A,1') })
    await lake.run()
    const base = await lake.snapshot()
    const add = base.files.map((file) => ({ ...file, tags: undefined }))
    await lake.delta.commit(base.directory, { base, operation: 'WRITE', add, remove: [] })
    lake.remove('a.csv')
    expect(await lake.failure()).toMatchObject({ code: 'needs-full-reload', file: 'Files/a.csv' })
    lake.write({ 'b.csv': csv('B,2') })
    expect((await lake.run()).warnings).toContain('Files/a.csv is gone, so its rows left the table.')
  })

  it('reloads everything in full mode, but only when something changed', async () => {
    const lake = await sourceFixture({ ...ticks, load: 'full' }, { 'a.csv': csv('A,1') })
    await lake.run()
    expect((await lake.run()).action).toBe('unchanged')
    lake.write({ 'b.csv': csv('B,2') })
    expect(await lake.run()).toMatchObject({ action: 'rebuilt', rowsOut: 2 })
  })

  it('leaves nothing behind when a file is mostly rejected or the run is cancelled', async () => {
    const lake = await sourceFixture(ticks, { 'a.csv': csv('A,1') })
    await lake.run()
    const before = lake.tableFiles()
    lake.write({ 'b.csv': csv('B,2', 'B,x', 'B,y'), 'c.json': '{"symbol":"C","price":3}' })
    expect(await lake.failure()).toMatchObject({ file: 'Files/b.csv', line: 3 })
    lake.remove('b.csv')
    const cancel = new AbortController()
    expect(await lake.failure({ signal: cancel.signal, report: () => cancel.abort() })).toMatchObject({
      code: 'cancelled',
    })
    expect(lake.tableFiles()).toEqual(before)
    expect((await lake.snapshot()).version).toBe(0)
  })

  it('adds a new field without a rebuild, and widens a type with one', async () => {
    const lake = await sourceFixture({ extra_columns: true }, { 'b.json': '{"id":1}\n' })
    await lake.run()
    lake.write({ 'a.csv': 'Air temp (C),code,id,later\n1.5,007,2,2024-01-31\n' })
    expect((await lake.run()).action).toBe('incremental')
    expect(await lake.columns()).toEqual(['Air_temp_C_ DOUBLE', 'code VARCHAR', 'id BIGINT', 'later DATE'])
    lake.append('b.json', '{"id":2.5}\n')
    expect((await lake.run()).action).toBe('rebuilt')
    expect((await lake.rows('id')).flat()).toEqual(['2.0', '1.0', '2.5'])
  })

  it('equals a full load after any sequence of changes', async () => {
    const value = fc.constantFrom(1, 2.5, 'text', null)
    const change = fc.record({
      kind: fc.constantFrom('write', 'append', 'append', 'remove'),
      name: fc.constantFrom('a.csv', 'b.csv', 'c.jsonl'),
      extra: value,
      key: fc.constantFrom('x', 'y'),
      bad: fc.boolean(),
    })
    const property = fc.asyncProperty(
      fc.array(fc.array(change, { minLength: 1, maxLength: 3 }), { minLength: 4, maxLength: 4 }),
      async (runs) => {
        const lake = await sourceFixture({ ...ticks, extra_columns: true }, { 'z.csv': csv('Z,0') })
        const present = new Set<string>()
        let price = 0
        for (const changes of runs) {
          for (const { kind, name, extra, key, bad } of changes) {
            const isCsv = name.endsWith('.csv')
            const row = (cell: unknown) =>
              isCsv
                ? `S,${cell},${extra ?? ''}\n`
                : `${JSON.stringify({ symbol: 'S', price: cell, [key]: extra })}\n`
            const rows = row(++price) + (bad ? row('bad') : '')
            if (kind === 'remove') lake.remove(name)
            else if (kind === 'append' && present.has(name)) lake.append(name, rows)
            else lake.write({ [name]: (isCsv ? `symbol,price,${key}\n` : '') + rows })
            present[kind === 'remove' ? 'delete' : 'add'](name)
          }
          await lake.run()
        }
        const state = () =>
          Promise.all([lake.columns(), lake.rows('* EXCLUDE (_load_date)'), lake.query('FROM rejected')])
        const incremental = await state()
        await lake.run({ full: true })
        expect(incremental).toEqual(await state())
      },
    )
    await fc.assert(property, { seed: 7, numRuns: 8, endOnFailure: true })
  })
})
