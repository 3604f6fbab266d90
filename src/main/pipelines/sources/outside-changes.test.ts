import { cpSync, readdirSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { DeltaStore } from '../../delta/delta-store'
import { mergeFiles } from '../../delta/upkeep/merge-files'
import { writeCheckpoint } from '../../delta/upkeep/write-checkpoint'
import { openDatabase, temporaryFolder } from '../../testing/fixtures'
import { openLakehouse, stepOf, type TestLakehouse } from '../../testing/lakehouse'

async function loadedTwice(keepMissing = false) {
  const source = { files: 'Files/*.csv', columns: { n: { type: 'long' } }, keep_missing: keepMissing }
  const lake = await openLakehouse({
    'pipelines/p/pipeline.yaml': JSON.stringify({ format: 1, sources: { raw: source } }),
  })
  for (const n of [1, 2]) {
    lake.write({ [`Files/${n}.csv`]: `n\n${n}\n` })
    await lake.run()
  }
  return lake
}

/** Does to the table what another program would. */
async function outside(lake: TestLakehouse, act: 'optimize' | 'checkpoint without tags') {
  const database = await openDatabase(lake.root)
  const store = new DeltaStore(database)
  const base = (await store.latest(path.join(lake.root, 'Tables/raw')))!
  await database.withConnection({}, async (connection) => {
    if (act === 'checkpoint without tags') {
      return writeCheckpoint(connection, {
        ...base,
        files: base.files.map((file) => ({ ...file, tags: undefined })),
      })
    }
    const add = [{ ...(await mergeFiles(connection, base, [...base.files])), tags: undefined }]
    await store.commit(base.directory, {
      base,
      operation: 'OPTIMIZE',
      add,
      remove: base.files,
      dataChange: false,
    })
  })
}

/** A process that has not yet read the log. */
function reopened(lake: TestLakehouse) {
  const root = temporaryFolder()
  for (const name of readdirSync(lake.root).filter((name) => name !== '.tarn'))
    cpSync(path.join(lake.root, name), path.join(root, name), { recursive: true })
  return openLakehouse({}, root)
}

const numbers = async (lake: TestLakehouse) => (await lake.tuples('SELECT n FROM raw ORDER BY n')).flat()

it("warns of another program's commit, and loads each row once", async () => {
  const lake = await loadedTwice()
  await outside(lake, 'optimize')
  expect(stepOf(await lake.run(), 'raw').warnings).toEqual([
    'raw was changed outside its pipeline, and is built anew. Version 2 keeps those changes.',
  ])
  expect(await numbers(lake)).toEqual([1, 2])
})

it('doubles no row after a checkpoint that dropped the tags', async () => {
  const first = await loadedTwice()
  await outside(first, 'checkpoint without tags')
  const lake = await reopened(first)
  expect(stepOf(await lake.run(), 'raw').summary).toContain('dropped its record of loaded files')
  expect(await numbers(lake)).toEqual([1, 2])
  expect(stepOf(await lake.run(), 'raw').action).toBe('unchanged')
})

it('doubles no row where such files were then compacted with newer ones', async () => {
  const first = await loadedTwice()
  first.write({ 'Files/3.csv': 'n\n3\n' })
  await outside(first, 'checkpoint without tags')
  await first.run()
  const lake = await reopened(first)
  await lake.call('upkeep.optimize', {})
  expect(await lake.dataFiles('raw')).toHaveLength(1)
  await lake.run()
  expect(await numbers(lake)).toEqual([1, 2, 3])
})

it("keeps a missing file's rows after another program's compaction", async () => {
  const lake = await loadedTwice(true)
  lake.remove('Files/1.csv')
  await outside(lake, 'optimize')
  await lake.run()
  expect(await numbers(lake)).toEqual([1, 2])

  lake.write({ 'Files/3.csv': 'n\n3\n' })
  await lake.run()
  expect(await numbers(lake)).toEqual([1, 2, 3])
})

it('does not empty a compacted table whose files have all vanished', async () => {
  const lake = await loadedTwice()
  lake.remove('Files')
  await outside(lake, 'optimize')
  const [refused] = await lake.attempt()
  expect(stepOf(refused!, 'raw').error?.message).toContain('Every file of this source is gone (2 files)')
  expect(await numbers(lake)).toEqual([1, 2])
})

it("tells a kept file from a later one of its name, and from itself moved, after another program's compaction", async () => {
  const lake = await loadedTwice(true)
  lake.remove('Files/1.csv')
  await lake.run()
  lake.write({ 'Files/1.csv': 'n\n10\n' })
  await lake.run()
  await outside(lake, 'optimize')
  lake.remove('Files/2.csv')
  lake.write({ 'Files/moved.csv': 'n\n2\n' })
  await lake.run()
  expect(await numbers(lake)).toEqual([1, 2, 10])
})

it('keeps the rows of a missing file that no ledger tells of', async () => {
  const first = await loadedTwice(true)
  await outside(first, 'checkpoint without tags')
  const lake = await reopened(first)
  lake.remove('Files/1.csv')
  await lake.run()
  expect(await numbers(lake)).toEqual([1, 2])
})
