import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { Random } from '../../lakehouse/demo/random'
import { startTarn } from '../../testing/command'
import { temporaryFolder } from '../../testing/fixtures'
import { hasSignals, onFile, scratchFolders } from './testing/processes'
import { litter, SensorLake, TABLES } from './testing/sensor-lake'

// `npm run soak` sets these. The seed decides the data and where each kill is aimed, but not the machine's timing.
const KILLS = Number(process.env.TARN_SOAK_KILLS ?? 12)
const SEED = Number(process.env.TARN_SOAK_SEED ?? 1)

const KILLS_PER_LAKE = 7
const ROWS = 600
const DATA_FILE = /\.parquet$/
const LOG_DRAFT = /\.tmp$/
const JOURNAL = '.tarn/history.sqlite-journal'

interface Aim {
  command: 'run' | 'optimize'
  /** The kill follows a change to such a file in one of these folders. */
  file: RegExp
  folders: string[]
  /** The most changes to let pass, and the most milliseconds to wait after that. */
  skip: number
  delay: number
}

const logs = (...tables: string[]) => tables.map((table) => `Tables/${table}/_delta_log`)

const AIMS: Record<string, Aim> = {
  ingest: { command: 'run', file: DATA_FILE, folders: ['Tables/readings'], skip: 1, delay: 6 },
  merge: { command: 'run', file: DATA_FILE, folders: ['Tables/totals', 'Tables/daily'], skip: 1, delay: 2 },
  commit: { command: 'run', file: LOG_DRAFT, folders: logs(...TABLES), skip: 0, delay: 0.3 },
  compaction: {
    command: 'optimize',
    file: DATA_FILE,
    folders: ['Tables/readings', 'Tables/even'],
    skip: 1,
    delay: 2,
  },
  // These tables have one file, so there is nothing to compact and commit first.
  checkpoint: { command: 'optimize', file: LOG_DRAFT, folders: logs('totals'), skip: 3, delay: 2 },
  history: { command: 'run', file: /-journal$/, folders: ['.tarn'], skip: 60, delay: 0.5 },
}

/** In memory a flush takes no time, and kills would come too late for it. */
function lakeOnDisk(random: Random) {
  return new SensorLake(temporaryFolder({}, process.env.TARN_DISK_TMPDIR), random)
}

/** Whether the process died of the kill, rather than finishing first. */
async function startAndKill(root: string, aim: Aim, random: Random, env: NodeJS.ProcessEnv) {
  const upTo = (most: number) => Math.floor(random.between(0, most + 1))
  const folder = path.join(root, aim.folders[upTo(aim.folders.length - 1)]!)
  const delay = random.between(0, aim.delay)
  const kill = () => {
    // A timer is too coarse for a commit.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay)
    child.kill('SIGKILL')
  }
  const stopLooking = onFile(folder, aim.file, kill, upTo(aim.skip))
  const { child, ended } = startTarn([aim.command, root], env)
  const { code, stderr } = await ended.finally(stopLooking)
  if (code !== null) expect(code, stderr).toBe(0)
  return code === null
}

/** What the process was doing when it died, as told by the unfinished files that it left. */
function phaseHit(root: string, { command }: Aim, left: string[]) {
  const data = left.find((file) => DATA_FILE.test(file))
  const draft = left.find((file) => LOG_DRAFT.test(file))
  if (draft)
    return data || readFileSync(path.join(root, draft), 'utf8').includes('commitInfo')
      ? 'commit'
      : 'checkpoint'
  if (data && command === 'optimize') return 'compaction'
  if (data) return data.startsWith('Tables/readings') ? 'ingest' : 'merge'
  return existsSync(path.join(root, JOURNAL)) ? 'history' : 'between'
}

async function killAndRecover(lake: SensorLake, aim: Aim, random: Random, env: NodeJS.ProcessEnv) {
  const listRuns = () => lake.open(({ call }) => call('runs.list', {}))
  const run = () => lake.open((opened) => opened.run())
  if (aim.command === 'optimize') {
    for (let files = 0; files < 2; files++) await lake.addFile(ROWS).open((opened) => opened.run())
  }
  const old = lake.expected()
  if (aim.command === 'run') lake.addFile(ROWS).changeFile(ROWS)
  const [runsBefore, litterBefore] = [(await listRuns()).length, litter(lake.root)]

  const wasKilled = await startAndKill(lake.root, aim, random, env)
  const left = litter(lake.root).filter((file) => !litterBefore.includes(file))
  const phase = phaseHit(lake.root, aim, left)

  await lake.expectOldOrNew(old)
  const statuses = async () =>
    (await listRuns())
      .reverse()
      .slice(runsBefore)
      .map(({ status }) => status)
  const shown = await statuses()
  // With nothing unfinished, it may also have died before its run was first recorded, or after its end was.
  const mustBeInterrupted = aim.command === 'run' && left.length > 0
  expect(mustBeInterrupted ? ['interrupted'] : ['', 'interrupted', 'succeeded']).toContain(shown.join())

  await run()
  if (aim.command === 'optimize')
    expect(await startTarn(['optimize', lake.root], env).ended).toMatchObject({ code: 0 })
  expect(await lake.stored()).toEqual(lake.expected())
  expect(await statuses()).toEqual([...shown, 'succeeded'])
  return wasKilled ? phase : null
}

it.runIf(hasSignals)(
  `${KILLS} kills leave every table old or new, and the next run right (seed ${SEED})`,
  async ({ annotate }) => {
    const random = new Random(SEED)
    const env = { TMPDIR: temporaryFolder() }
    const aims = Object.values(AIMS)
    const hits: Record<string, number> = {}
    let lake = lakeOnDisk(random)
    for (let kills = 0, attempts = 0; kills < KILLS; attempts++) {
      const phase = await killAndRecover(lake, aims[attempts % aims.length]!, random, env)
      if (!phase) continue
      hits[phase] = (hits[phase] ?? 0) + 1
      if (++kills % KILLS_PER_LAKE === 0) lake = lakeOnDisk(random)
    }
    await annotate(`Kills by phase: ${JSON.stringify(hits)}`)
    // A few kills on a busy machine may all come late for some phase.
    if (KILLS >= 100) expect(Object.keys(hits)).toEqual(expect.arrayContaining(Object.keys(AIMS)))

    await startTarn(['tables', lake.root], env).ended
    expect(scratchFolders(env.TMPDIR)).toEqual([])
  },
  KILLS * 30_000,
)
