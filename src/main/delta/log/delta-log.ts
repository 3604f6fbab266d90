import { randomUUID } from 'node:crypto'
import { constants, copyFile, link, mkdir, readdir, readFile, rm, stat } from 'node:fs/promises'
import path from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { errorCode, orIfMissing, writeNewFile } from '../../system/files'
import { portablePath, resolveInside } from '../../system/paths'
import { parseAction, type Action } from './actions'
import { flushFile, flushFolder } from '../write/flush'

export interface Checkpoint {
  version: number
  /** All of its parts. */
  names: string[]
}

export interface LogListing {
  commits: ReadonlySet<number>
  /** Complete ones only, newest first. */
  checkpoints: Checkpoint[]
  /** -1 where the log is empty. */
  latest: number
}

export const LAST_CHECKPOINT = '_last_checkpoint'

const COMMIT = /^(\d{20})\.json$/
const CHECKPOINT =
  /^(\d{20})\.checkpoint\.(?:parquet|\d{10}\.(\d{10})\.parquet|[\da-f-]{36}\.(?:json|parquet))$/i
const ACTIONS_PER_TURN = 1000

export function commitName(version: number): string {
  return `${String(version).padStart(20, '0')}.json`
}

export function checkpointName(version: number): string {
  return commitName(version).replace('json', 'checkpoint.parquet')
}

/** The files in one table's `_delta_log`. */
export class DeltaLog {
  readonly folder: string

  constructor(
    readonly root: string,
    readonly directory: string,
  ) {
    this.folder = path.join(directory, '_delta_log')
  }

  async list(): Promise<LogListing> {
    const names = await orIfMissing(readdir(await this.resolve('.')), [])
    const commits = new Set(names.filter((name) => COMMIT.test(name)).map((name) => parseInt(name, 10)))
    const checkpoints = completeCheckpoints(names.sort().reverse())
    const latest = [...commits].reduce((a, b) => Math.max(a, b), checkpoints[0]?.version ?? -1)
    return { commits, checkpoints, latest }
  }

  /**
   * The commits from `first` up to `limit`, found by name, so that the length of the log costs nothing. Logs are
   * cleaned oldest first, so while `first` is there all later ones are. Null where only `list` can tell.
   */
  async listFrom(first: number, limit: number): Promise<LogListing | null> {
    const has = async (version: number): Promise<boolean> =>
      (await this.identify(commitName(version))) !== null
    const commits = new Set<number>()
    let next = first
    while (next <= limit && (await has(next))) commits.add(next++)
    const hasGap = next <= limit && (await has(next + 1))
    return hasGap || !(await has(first)) ? null : { commits, checkpoints: [], latest: next - 1 }
  }

  /** The version of the classic checkpoint that `_last_checkpoint` names. That file may be stale, damaged or absent. */
  async lastCheckpoint(): Promise<number | null> {
    const file = await this.resolve(LAST_CHECKPOINT).catch(() => null)
    const text = file && (await readFile(file, 'utf8').catch(() => null))
    const version = Number(/"version"\s*:\s*(\d+)/.exec(text ?? '')?.[1])
    return Number.isSafeInteger(version) && (await this.identify(checkpointName(version))) ? version : null
  }

  resolve(name: string): Promise<string> {
    return resolveInside(this.root, this.folder, name)
  }

  /** The path of a log file as errors show it. */
  label(name = '.'): string {
    return portablePath(this.root, path.resolve(this.folder, name))
  }

  /** When a log file was written, and a mark that differs once it is replaced. Null if it is gone. */
  async identify(name: string): Promise<{ modified: number; mark: string } | null> {
    const stats = await orIfMissing(stat(path.join(this.folder, name)), null)
    return (
      stats && { modified: Math.floor(stats.mtimeMs), mark: `${stats.ino}:${stats.size}:${stats.mtimeMs}` }
    )
  }

  async read(name: string): Promise<Action[]> {
    const text = await readFile(await this.resolve(name), 'utf8')
    const file = this.label(name)
    return parseActions(text.split('\n'), (index) => ({ file, line: index + 1 }))
  }

  /** Writes a commit unless that version exists, and says whether it did. */
  async publish(version: number, actions: readonly object[]): Promise<boolean> {
    const content = actions.map((action) => `${JSON.stringify(action)}\n`).join('')
    const target = await this.resolve(commitName(version))
    const temporary = path.join(this.folder, `.${randomUUID()}.tmp`)
    await mkdir(this.folder, { recursive: true })
    try {
      await writeNewFile(temporary, content)
      await link(temporary, target).catch(async (error: unknown) => {
        if (errorCode(error) === 'EEXIST') throw error
        // exFAT and some network drives have no hard links, and each system reports that in its own way.
        // A copy that fails, as on a full disk, removes its target, so no half commit stays.
        await copyFile(temporary, target, constants.COPYFILE_EXCL)
        await flushFile(target)
      })
    } catch (error) {
      if (errorCode(error) === 'EEXIST') return false
      throw error
    } finally {
      // A failure here must not make a finished commit look failed.
      await rm(temporary, { force: true }).catch(() => undefined)
    }
    await flushFolder(this.folder)
    if (version === 0) await flushFolder(this.directory)
    return true
  }
}

/** Pauses now and then, so that a large log does not hold up the main thread. */
export async function parseActions(
  lines: readonly string[],
  place: (index: number) => { file: string; line?: number },
): Promise<Action[]> {
  const actions: Action[] = []
  for (const [index, line] of lines.entries()) {
    if (line.trim()) actions.push(parseAction(line, place(index)))
    if ((index + 1) % ACTIONS_PER_TURN === 0) await setImmediate()
  }
  return actions
}

function completeCheckpoints(names: readonly string[]): Checkpoint[] {
  const found = new Map<string, Checkpoint & { parts: number }>()
  for (const name of names) {
    const [, version, parts] = CHECKPOINT.exec(name) ?? []
    if (!version) continue
    const key = parts ? `${version}/${parts}` : name
    const checkpoint = found.get(key) ?? { version: Number(version), names: [], parts: Number(parts ?? 1) }
    checkpoint.names.unshift(name)
    found.set(key, checkpoint)
  }
  return [...found.values()].filter(({ names, parts }) => names.length === parts)
}

/** Hadoop keeps one beside each file that it writes, and refuses a file that no longer matches it. */
export function checksumName(name: string): string {
  return `.${name}.crc`
}
