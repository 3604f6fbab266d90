import { cpSync, readdirSync, readFileSync, renameSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { tarn } from '../../testing/command'
import { temporaryFolder, writeFiles } from '../../testing/fixtures'
import { history, SensorLake } from './testing/sensor-lake'

it.each([
  ['moved', renameSync],
  ['copied, with new file times', (from: string, to: string) => cpSync(from, to, { recursive: true })],
])('a lakehouse that was %s loads only what is new', async (_, transfer) => {
  const lake = new SensorLake().addFile().addFile()
  await lake.build()
  const destination = path.join(temporaryFolder(), 'another name')
  transfer(lake.root, destination)
  lake.root = destination

  await lake.addFile(7).expectCleanRun()
  const [latest] = await history(lake.root)
  expect(latest!.steps[0]).toMatchObject({ table: 'readings', action: 'incremental', rowsIn: 7 })
})

it('a corrupt history is set aside whole, and the tables carry on', async () => {
  const lake = new SensorLake().addFile()
  await lake.build()
  const garbage = 'not a database\n'.repeat(100)
  writeFiles(lake.root, { '.tarn/history.sqlite': garbage })
  expect(await tarn('history', lake.root)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('is damaged'),
  })

  await lake.addFile().expectCleanRun()
  const state = path.join(lake.root, '.tarn')
  const kept = readdirSync(state).filter((name) => name.startsWith('damaged-history-'))
  expect(kept.map((name) => readFileSync(path.join(state, name, 'history.sqlite'), 'utf8'))).toEqual([
    garbage,
  ])
})
