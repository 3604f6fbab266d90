import { existsSync } from 'node:fs'
import { cp, readFile } from 'node:fs/promises'
import path from 'node:path'
import { askTarn } from '../harness/agreement'
import type { Settings } from '../harness/case'
import { contest, type Contender, printStandings, tarnRun, timeRatio } from '../harness/contest'
import { chosenPeers } from '../harness/peers'
import { tarn } from '../harness/process'
import type { Target } from '../harness/report'

const PROJECT = path.resolve('../shared/notebooks/baraa-bootcamp')

interface Project {
  notebooks: string[]
  paths: Record<string, string>
  tables: Record<string, { rows: number }>
}

/** Ten public notebooks: converting them, running the result, and running them as they are on Spark. */
export async function notebooks({ folder, runs, peers }: Settings): Promise<Target[]> {
  if (!existsSync(PROJECT)) {
    console.log(`Skipped: there is no ${PROJECT}.`)
    return []
  }
  await cp(PROJECT, folder, { recursive: true })
  const project = JSON.parse(await readFile(path.join(folder, 'project.json'), 'utf8')) as Project
  const paths = Object.entries(project.paths).flatMap((pair) => ['--path', pair.join('=')])
  const convert: Contender = {
    name: 'tarn convert',
    command: tarn('convert', '.', ...project.notebooks, '--pipeline', 'bootcamp', ...paths),
    outputs: ['pipelines', 'Tables'],
  }

  const rivals = chosenPeers(peers, { spark: 'notebooks_spark.py' })
  const [converting, ...standings] = await contest(folder, [convert, tarnRun('bootcamp'), ...rivals], runs)
  printStandings([...standings, ...(converting ? [converting] : [])])
  for (const [name, { rows }] of Object.entries(project.tables)) {
    const found = await askTarn(folder, `SELECT count(*) FROM ${name.split('.').at(-1)}`)
    if (found !== String(rows)) throw new Error(`${name}: Tarn has ${found} rows, and Spark had ${rows}.`)
  }
  return timeRatio('notebooks', standings, ['spark', 'tarn'], { bound: 'at least', limit: 4 })
}
