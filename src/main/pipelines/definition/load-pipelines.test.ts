import { symlinkSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { type Files, openDatabase, temporaryFolder } from '../../testing/fixtures'
import { pipelineFiles } from '../../testing/readings-pipeline'
import { loadPipelines } from './load-pipelines'

const load = async (files: Files) => loadPipelines(await openDatabase(temporaryFolder(files)))
const YAML = 'pipelines/p/pipeline.yaml'
const ONE_TABLE = 'format: 1\ntables:\n  a:\n    layer: gold\n'

describe('an invalid pipeline.yaml', () => {
  it.each([
    ['format: 1\ntables:\n  a: [\n', 4, 'not valid YAML'],
    ['title: x\nformat: 2\nfuture: true', 2, 'newer version of Tarn'],
    ['format: 1\ntables:\n  a:\n    layr: gold\n', 4, 'Unknown setting "layr" in tables.a'],
    ['format: 1\ntables:\n  a:\n    layer: platinum\n', 4, 'tables.a.layer'],
    ['format: 1\ntables:\n  ../a:\n    layer: gold\n', 3, 'Use letters, digits and underscores'],
    [`${ONE_TABLE}    write: merge\n`, 5, 'has no keys'],
    [`${ONE_TABLE}  A:\n    layer: gold\n`, 5, 'used twice'],
    [`${ONE_TABLE}  b:\n    layer: gold\n`, 5, 'b.sql is missing'],
    [`${ONE_TABLE}    expectations:\n      - name: x\n        check: 1) OR (1\n`, 7, 'syntax error'],
    [`${ONE_TABLE}    expectations:\n      - { name: x, check: 'true', input: z }\n`, 6, 'a does not read z'],
    ['format: 1\nparameters:\n  n:\n    options: [1, 2]\n    value: 3\n', 5, 'must be one of 1, 2'],
  ])('is reported by line: %j', async (yaml, line, message) => {
    const [pipeline] = await load({ [YAML]: yaml, 'pipelines/p/a.sql': 'SELECT 1 AS n' })
    expect(pipeline!.problem).toMatchObject({ file: YAML, line, message: expect.stringContaining(message) })
  })

  it('leaves the other pipelines valid', async () => {
    const pipelines = await load({ [YAML]: '', ...pipelineFiles('q', { a: { sql: 'SELECT 1' } }) })
    expect(pipelines.map(({ problem }) => problem !== null)).toEqual([true, false])
  })
})

describe("a table's SQL", () => {
  it.each([
    ["SELECT 'é😀é😀é😀',\n2\nFORM x y", 3, 'syntax error'],
    ['SELECT\n$missing', 2, 'no parameter named missing'],
    ['SELECT 1; SELECT 2', undefined, 'found 2 statements'],
    ["COPY (SELECT 1) TO 'x.csv'", undefined, 'Only a SELECT'],
  ])('is refused by file and line: %j', async (sql, line, message) => {
    const [pipeline] = await load(pipelineFiles('p', { a: { sql } }))
    expect(pipeline!.problem).toMatchObject({
      file: 'pipelines/p/a.sql',
      message: expect.stringContaining(message),
    })
    expect(pipeline!.problem!.line).toBe(line)
  })

  it('may be saved by a Windows editor', async () => {
    const [pipeline] = await load({
      [YAML]: `\uFEFF${ONE_TABLE.replaceAll('\n', '\r\n')}`,
      'pipelines/p/a.sql': '\uFEFFSELECT 1;\r\n-- done',
    })
    expect(pipeline!.problem).toBeNull()
  })

  it('cannot be a link out of the folder', async () => {
    const root = temporaryFolder({ [YAML]: ONE_TABLE })
    symlinkSync(
      path.join(temporaryFolder({ 'a.sql': 'SELECT 1' }), 'a.sql'),
      path.join(root, 'pipelines/p/a.sql'),
    )
    const [pipeline] = await loadPipelines(await openDatabase(root))
    expect(pipeline!.problem?.message).toContain('outside the open folder')
  })
})

describe('the order of work', () => {
  it('follows what the SQL reads, not its comments, strings or CTEs', async () => {
    const [pipeline] = await load(
      pipelineFiles('p', {
        c: { sql: 'SELECT * FROM B WHERE n IN (SELECT n FROM a)' },
        b: { sql: "WITH c AS (SELECT * FROM a) SELECT *, 'FROM c' AS text FROM c -- FROM b" },
        a: { sql: 'SELECT 1 AS n' },
      }),
    )
    expect(pipeline!.nodes.map(({ name, inputs }) => [name, inputs.toSorted()])).toEqual([
      ['a', []],
      ['b', ['a']],
      ['c', ['a', 'b']],
    ])
  })

  it('names a cycle of tables', async () => {
    const [pipeline] = await load(
      pipelineFiles('p', { a: { sql: 'FROM b' }, b: { sql: 'FROM c' }, c: { sql: 'FROM a' } }),
    )
    expect(pipeline!.problem?.message).toContain('a → b → c → a')
  })

  it('puts a pipeline after those that it reads, and names a cycle of pipelines', async () => {
    const reader = pipelineFiles('first', { a: { sql: 'FROM z' } })
    const chain = await load({ ...reader, ...pipelineFiles('second', { z: { sql: 'SELECT 1' } }) })
    expect(chain.map(({ name }) => name)).toEqual(['second', 'first'])
    const cycle = await load({ ...reader, ...pipelineFiles('second', { z: { sql: 'FROM a' } }) })
    expect(cycle.map(({ problem }) => problem?.message)).toEqual(
      Array(2).fill(expect.stringContaining('first → second → first')),
    )
  })
})
