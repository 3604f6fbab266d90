import {
  appendFileSync,
  closeSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeSync,
} from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { startTarn, tarn } from '../../testing/command'
import { writeFiles } from '../../testing/fixtures'
import { readings } from '../../testing/readings-pipeline'
import { hasSignals, onFile } from './testing/processes'
import { litter, SensorLake } from './testing/sensor-lake'

const LARGE = readings() + 's1,2024-03-01 00:00:00,1\n'.repeat(1_000_000)

/** Runs on a large new file, pausing the process in the middle of it for `disturb`. */
async function runDisturbed(disturb: (file: string) => void) {
  for (;;) {
    const lake = new SensorLake().addFile()
    const old = await lake.build()
    const file = path.join(lake.root, 'Files/large.csv')
    writeFiles(lake.root, { 'Files/large.csv': LARGE })
    let wasInTime = false
    const { child, ended } = startTarn(['run', lake.root])
    const stopLooking = onFile(path.join(lake.root, 'Tables/readings'), /\.parquet$/, (output) => {
      child.kill('SIGSTOP')
      // A Parquet file ends with its mark only once it is whole.
      wasInTime = !readFileSync(output, 'latin1').slice(4).endsWith('PAR1')
      if (wasInTime) disturb(file)
      child.kill('SIGCONT')
    })
    const result = await ended.finally(stopLooking)
    if (wasInTime) return { lake, old, file, ...result }
  }
}

function overwriteStart(file: string) {
  const handle = openSync(file, 'r+')
  writeSync(handle, readings('s2,2024-03-01 00:00:00,2'), 0)
  closeSync(handle)
}

function replace(file: string) {
  writeFiles(path.dirname(file), { '.next': LARGE.replace('s1', 's2') })
  renameSync(path.join(path.dirname(file), '.next'), file)
}

describe.runIf(hasSignals)('a file that is being read', () => {
  it.each([
    ['deleted', (file: string) => rmSync(file)],
    ['cut short', (file: string) => truncateSync(file, 1000)],
    ['overwritten in place', overwriteStart],
    ['replaced', replace],
  ])('loads nothing if it is %s', async (_, disturb) => {
    const { lake, old, file, code, stderr } = await runDisturbed(disturb)
    expect(stderr).toContain('Files/large.csv: The file changed or vanished while it was being read.')
    expect(code).toBe(1)
    expect(await lake.stored()).toEqual(old)
    expect(litter(lake.root)).toEqual([])
    rmSync(file, { force: true })
    await lake.addFile().expectCleanRun()
  })

  it('loads as it was listed if it only grows, and the rest next time', async () => {
    const { lake, code } = await runDisturbed((file) => appendFileSync(file, 'late,2024-03-01 00:00:00,5\n'))
    const query =
      "SELECT sensor, count(*) AS n FROM readings WHERE _file_name = 'large.csv' GROUP BY 1 ORDER BY 1"
    const loaded = async () => (await tarn('query', lake.root, query, '--format', 'csv')).stdout
    expect(code).toBe(0)
    expect(await loaded()).toBe('sensor,n\ns1,1000000\n')
    await tarn('run', lake.root)
    expect(await loaded()).toBe('sensor,n\nlate,1\ns1,1000000\n')
  })
})
