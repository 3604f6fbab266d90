import { existsSync, readdirSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { openDatabase, temporaryFolder } from '../testing/fixtures'
import { parseSelect } from './parse-select'
import { fileLiteral, identifier, literal } from './quote'
import { bindParameters } from './sql-text'

describe('the confined database', () => {
  it.each([{}, { singleThreaded: true }])(
    'reads the open folder and nothing outside it, by path or by link (%o)',
    async (job) => {
      const outside = temporaryFolder({ 'private.csv': 'n\n2\n' })
      const root = temporaryFolder({ 'own.csv': 'n\n1\n' })
      symlinkSync(outside, path.join(root, 'link'), 'junction')
      const database = await openDatabase(root)
      const read = (file: string) =>
        database.withConnection(job, (connection) => connection.value(`FROM read_csv(${literal(file)})`))

      expect(await read(path.join(root, 'own.csv'))).toBe(1n)
      for (const folder of [outside, `${root}/link`, `${root}/../${path.basename(outside)}`]) {
        await expect(read(`${folder}/private.csv`)).rejects.toThrow('Permission Error')
      }
      await expect(
        database.withConnection(job, (connection) =>
          connection.run(`COPY (SELECT 1) TO ${literal(path.join(outside, 'x.csv'))}`),
        ),
      ).rejects.toThrow('Permission Error')
      expect(readdirSync(outside)).toEqual(['private.csv'])
    },
  )

  it('refuses a folder whose name, escaped as a pattern, is that of another', async () => {
    const parent = temporaryFolder({ 'a [old]/own.csv': 'n\n1\n', 'a [[]old]/other.csv': 'n\n2\n' })
    await expect(openDatabase(path.join(parent, 'a [old]'))).rejects.toThrow('could not tell')
  })

  it('keeps external access and extension installs off, and its settings locked', async () => {
    const database = await openDatabase()
    await database.withConnection({}, async (connection) => {
      for (const setting of [
        'enable_external_access',
        'autoinstall_known_extensions',
        'autoload_known_extensions',
      ]) {
        expect(await connection.value(`SELECT current_setting('${setting}')`)).toBe(false)
        await expect(connection.run(`SET ${setting} = true`)).rejects.toThrow('locked')
      }
    })
  })

  it("works in UTC whatever the machine's zone", async () => {
    const database = await openDatabase()
    const hour = await database.withConnection({}, (connection) =>
      connection.value("SELECT hour(TIMESTAMPTZ '2024-01-01 10:00:00Z')"),
    )
    expect(hour).toBe(10n)
  })

  it('stops a running query and removes its scratch space on close', async () => {
    const database = await openDatabase()
    const endless = database.withConnection({}, (connection) =>
      connection.run('SELECT sum(hash(i)) FROM range(1000000000000) r(i)'),
    )
    await Promise.all([expect(endless).rejects.toMatchObject({ name: 'AbortError' }), database.close()])
    expect(existsSync(database.scratch)).toBe(false)
  })
})

describe("a user's SQL", () => {
  it.each([
    'DROP TABLE t',
    "COPY t TO 'x.csv'",
    "ATTACH 'x.db'",
    'SET threads = 1',
    'SELECT 1; SELECT 2',
    "FROM query('SELECT 1')",
    "SELECT (FROM enable_logging(storage = 'file'))",
    '-- nothing',
  ])('is refused unless it is one read-only SELECT: %s', async (sql) => {
    const database = await openDatabase()
    await expect(database.withConnection({}, (connection) => parseSelect(connection, sql))).rejects.toThrow(
      /Only a SELECT|one SELECT|not available/,
    )
  })

  it('has parameters filled in only where they are code', () => {
    const untouched = `'$a' "$a" $$ $a $$ $t$ $a $t$ e'\\'$a' /* $a */ b$a -- $a\n`
    expect(bindParameters(`${untouched} 1-$a`, () => -1)).toBe(`${untouched} 1-(-1)`)
  })
})

describe('quoting', () => {
  it('carries any text through as a value and as a name', async () => {
    const database = await openDatabase()
    const awkward = fc.string({ unit: fc.constantFrom(...`'"\\;-$\n\0 aé😀`), minLength: 1 })
    await database.withConnection({}, (connection) =>
      fc.assert(
        fc.asyncProperty(awkward, async (text) => {
          const name = `n${text.replaceAll('\0', '')}`
          expect(await connection.rows(`SELECT ${literal(text)} AS ${identifier(name)}`)).toEqual([
            { [name]: text },
          ])
        }),
        { seed: 1, numRuns: 200 },
      ),
    )
  })

  it('reads a file whose name looks like a pattern', async () => {
    const root = temporaryFolder({ '[a].csv': 'n\n1\n', 'a.csv': 'n\n2\n' })
    const database = await openDatabase(root)
    const rows = await database.withConnection({}, (connection) =>
      connection.tuples(`FROM read_csv(${fileLiteral(path.join(root, '[a].csv'))})`),
    )
    expect(rows).toEqual([[1n]])
  })
})
