import { readFileSync } from 'node:fs'
import path from 'node:path'
import { buffer } from 'node:stream/consumers'
import { describe, expect, it } from 'vitest'
import { describeProblem, toProblem } from '@shared/errors'
import { exportRelation } from '../../src/main/explore/export/export-relation'
import { openLakehouse, type TestLakehouse } from '../../src/main/testing/lakehouse'

// Small files of invented values, each after a public bug report or a real export, with model-labelled results.

interface Case {
  file: string
  rows: unknown
  /** Values that one row holds, in any columns. */
  row: unknown[]
  column?: string
  first_column?: string
  /** A second file, put beside the imported one before a run. */
  then?: string
  /** Also right: a warning or an error that holds this word. */
  or_says?: string
}

class Digits {
  constructor(readonly text: string) {}
}

/** Numbers keep every digit, and are spelled in one way. */
function parseExactly(text: string): unknown {
  const exact = (_: string, value: unknown, context?: { source?: string }) =>
    typeof value === 'number' ? new Digits(context!.source!.replace(/(\.\d*[1-9])0+$|\.0+$/, '$1')) : value
  return JSON.parse(text, exact)
}

/** Digits in quotes may be text or a whole number. */
function isSame(wanted: unknown, found: unknown): boolean {
  if (!(found instanceof Digits)) return found === wanted
  return found.text === (wanted instanceof Digits ? wanted.text : wanted)
}

const located = (file: string) => path.join(import.meta.dirname, 'files', file)
const cases = parseExactly(readFileSync(located('cases.json'), 'utf8')) as Case[]

/** What `tarn query --format json` prints, on both of its streams. */
function query(lake: TestLakehouse, table: string) {
  const { lakehouse } = lake.workspace
  return lakehouse.withQuery(`FROM "${table}"`, {}, async (connection, relation) => {
    const scratchFile = lakehouse.database.scratchFile('.export')
    const text = (await buffer(exportRelation({ connection, relation, scratchFile }, 'json'))).toString()
    return {
      rows: parseExactly(text) as object[],
      columns: relation.columns.map(({ name }) => name),
      said: [...relation.warnings!],
    }
  })
}

async function expectRight(wanted: Case, reading: ReturnType<typeof query>) {
  const { rows, columns, said } = await reading.catch((error: unknown) => ({
    rows: [],
    columns: [],
    said: [describeProblem(toProblem(error))],
  }))
  // The word must come from the cause, and not from the file's name.
  const causes = said.map((text) => text.replace(/\S+\.(csv|parquet)\b/g, ''))
  if (wanted.or_says && causes.some((text) => text.includes(wanted.or_says!))) return
  const holdsRow = rows.some((row) =>
    wanted.row.every((value) => Object.values(row).some((cell) => isSame(value, cell))),
  )
  expect({ rows: new Digits(String(rows.length)), holdsRow, said }, JSON.stringify(rows)).toMatchObject({
    rows: wanted.rows,
    holdsRow: true,
  })
  if (wanted.column) expect(columns).toContain(wanted.column)
  if (wanted.first_column) expect(columns[0]).toBe(wanted.first_column)
}

async function imported({ file, then }: Case) {
  const lake = await openLakehouse()
  const { id } = await lake.call('import.stage', { path: located(file) })
  const runs = [(await lake.call('import.create', { id, table: 't' })).run]
  if (then) {
    lake.write({ [`Files/t/${path.basename(then)}`]: readFileSync(located(then)) })
    runs.push(await lake.run())
  }
  return {
    ...(await query(lake, 't')),
    said: runs.flatMap((run) => run.steps.flatMap((step) => step.warnings)),
  }
}

async function browsed({ file }: Case) {
  const lake = await openLakehouse({ [path.basename(file)]: readFileSync(located(file)) })
  return query(lake, path.parse(file).name)
}

describe('a file that is easy to misread', () => {
  it.each(cases)('is imported right: $file', (wanted) => expectRight(wanted, imported(wanted)))

  it.each(cases.filter(({ then }) => !then))('is browsed right: $file', (wanted) =>
    expectRight(wanted, browsed(wanted)),
  )
})
