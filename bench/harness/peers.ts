import { execFileSync, spawnSync } from 'node:child_process'
import path from 'node:path'
import type { Peer } from './case'
import type { Contender } from './contest'

const FOLDER = path.resolve('bench/peers')

/** Each script is a file of bench/peers, and writes each table as Parquet into `<peer>/<table>/`. */
export function chosenPeers(chosen: readonly Peer[], scripts: Partial<Record<Peer, string>>): Contender[] {
  return chosen.flatMap((peer) => {
    const script = scripts[peer]
    if (!script) return []
    return peer === 'duckdb' ? duckdbPeer(script) : pythonPeer(peer, script)
  })
}

export function duckdbPeer(script: string): Contender {
  return {
    name: 'duckdb',
    command: [process.execPath, path.join(FOLDER, 'run-sql.js'), path.resolve(FOLDER, script)],
    outputs: ['duckdb'],
  }
}

let python: string | undefined

function pythonPeer(peer: Peer, script: string): Contender {
  python ??= installPython()
  return { name: peer, command: [python, path.join(FOLDER, script)], outputs: [peer], once: peer === 'spark' }
}

/** Prints the versions that are really installed, for the report. */
function installPython(): string {
  const output = (program: string, ...args: string[]): string =>
    execFileSync(program, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim()
  const python = output(process.execPath, 'scripts/python-environment.js', 'spark', 'dataframes')
  const packages = output(python, '-m', 'pip', 'freeze').match(
    /^(polars|pandas|pyarrow|pyspark|delta.spark)==.*/gm,
  )
  const javaProgram = process.env.JAVA_HOME ? path.join(process.env.JAVA_HOME, 'bin/java') : 'java'
  const java = spawnSync(javaProgram, ['--version'], { encoding: 'utf8' }).output?.[1]?.split('\n')[0]
  const versions = [output(python, '--version'), ...(packages ?? []), java ?? 'no Java, which Spark needs']
  console.log(versions.join(', ').replaceAll('==', ' '))
  return python
}
