import { cpSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { identifier } from '../../duckdb/quote'
import { hasShared, sharedFolder, temporaryFolder } from '../../testing/fixtures'
import { openLakehouse } from '../../testing/lakehouse'
import { convertInto } from '../../testing/notebooks'
import { sparkTypeOf } from './spark-type'

interface Project {
  notebooks: string[]
  paths: Record<string, string>
  inputs: Record<string, string>
  /** What real Spark built. */
  tables: Record<
    string,
    {
      rows: number
      columns: Record<string, { type: string; count: number; distinct: number; sum: number | null }>
    }
  >
}

function summed(column: string, type: string) {
  if (type === 'string') return `length(${column})`
  return /^(date|timestamp)/.test(type) ? `epoch(${column})` : `${column}::DOUBLE`
}

describe('public notebooks', () => {
  it.skipIf(!hasShared).each(['baraa-bootcamp', 'fabric-lake-views', 'airline-lab', 'fabric-leases'])(
    '%s converts unedited, and builds what Spark built',
    async (name) => {
      const folder = path.join(sharedFolder, 'notebooks', name)
      const project = JSON.parse(readFileSync(path.join(folder, 'project.json'), 'utf8')) as Project
      const root = temporaryFolder()
      cpSync(path.join(folder, 'Files'), path.join(root, 'Files'), { recursive: true })
      const lake = await openLakehouse({}, root)

      const { problems } = await convertInto(
        lake,
        project.notebooks.map((file) => ({ path: path.join(folder, file) })),
        { paths: Object.entries(project.paths), inputs: Object.entries(project.inputs) },
      )
      expect(problems).toEqual([])
      await lake.run()

      for (const [qualified, expected] of Object.entries(project.tables)) {
        const table = qualified.split('.').at(-1)!
        const { columns } = await lake.workspace.lakehouse.catalog.require(table)
        const figures = Object.entries(expected.columns).map(([column, { type }]) => {
          const quoted = identifier(column)
          return `count(${quoted}), count(DISTINCT ${quoted}), sum(${summed(quoted, type)})`
        })
        const [rows, ...found] = (
          await lake.tuples(`SELECT count(*), ${figures.join(', ')} FROM ${table}`)
        )[0]!
        expect(rows, table).toBe(expected.rows)
        for (const [at, [column, figure]] of Object.entries(expected.columns).entries()) {
          const [count, distinct, sum] = found.slice(at * 3) as number[]
          const type = sparkTypeOf(columns.find((each) => each.name === column)?.type ?? 'missing', column)
          const isClose = figure.sum && Math.abs(sum! / figure.sum - 1) < 1e-9
          expect({ type, count, distinct, sum: isClose ? figure.sum : sum }, `${table}.${column}`).toEqual(
            figure,
          )
        }
      }
    },
  )
})
