import { TarnError } from '@shared/errors'
import { endOfRows, type LayoutSource, type RawFile } from '../../ingest'
import { type Ledger, resumePoint, type Segment } from './ledger'

/** A file that has not changed for this long counts as written, even if its last line has no newline. */
export const QUIET_MS = 2_000
/** A file that cannot be read fails the step once it has not changed for this long. */
export const STALLED_MS = 10_000
/** Or after this long, if it keeps gaining lines that do not help. */
export const LONGEST_WAIT_MS = 60_000
/** A larger file that is only readable whole is not even tried until it is quiet. */
const TRIAL_BYTES = 4 * 2 ** 20

/** A source's files, as one run takes them. */
export interface ReadyFiles {
  /** Some may be cut short, at the end of a row. */
  files: RawFile[]
  /** Left as they stand in the table. */
  held: RawFile[]
  lookAgainInMs?: number
}

interface Watched {
  stamp: string
  /** When the file last changed, or was first seen so if its drive's clock is ahead. */
  since: number
  lineBased?: boolean
  /** When it first failed to load, and with which stamp and size it last did. */
  fault?: { since: number; attempt: string }
}

/** Decides, across the runs of one stream, how much of each file is ready to be read. */
export class WaitingFiles {
  private watched = new Map<string, Watched>()

  async readyFiles(
    listed: readonly RawFile[],
    ledger: Ledger,
    sourceOf: (file: string) => LayoutSource,
  ): Promise<ReadyFiles> {
    this.watch(listed)
    const ready: ReadyFiles = { files: [], held: [] }
    const wait = (ms: number): void => {
      ready.lookAgainInMs = Math.min(ready.lookAgainInMs ?? Infinity, Math.max(0, Math.ceil(ms)))
    }
    for (const file of listed) {
      const watched = this.watched.get(file.path) as Watched
      const segments = ledger.get(file.path) ?? []
      let size = await readySize(file, segments, sourceOf(file.path), watched)
      if (size !== file.size) wait(watched.since + QUIET_MS - Date.now())
      if (watched.fault?.attempt === `${file.stamp} ${size}` && waitLeftMs(watched) > 0) {
        wait(waitLeftMs(watched))
        // A rotated file's old rows must leave now, as they may be arriving under another name.
        const wasReplaced = watched.lineBased && file.size < (segments.at(-1)?.end ?? 0)
        const isEmptied = watched.lineBased && segments.at(-1)?.end === 0
        size = wasReplaced || isEmptied ? 0 : null
      }
      if (size === null) ready.held.push(file)
      else ready.files.push(size === file.size ? file : { ...file, size, fullSize: file.size })
    }
    return ready
  }

  /** Whether a failure may be cured by more bytes. If so, the next call of `readyFiles` holds that file back. */
  shouldWaitAfter(error: unknown, { files }: ReadyFiles): boolean {
    const file = error instanceof TarnError && files.find(({ path }) => path === error.details.file)
    const watched = file && this.watched.get(file.path)
    if (!file || !watched) return false
    const attempt = `${file.stamp} ${file.size}`
    if (watched.fault?.attempt === attempt) return false
    watched.lineBased ||= error.details.question !== undefined
    watched.fault = { since: watched.fault?.since ?? Date.now(), attempt }
    return waitLeftMs(watched) > 0
  }

  /** Call once the ready files have loaded. */
  markLoaded({ files }: ReadyFiles): void {
    for (const { path, size } of files) if (size > 0) delete this.watched.get(path)?.fault
  }

  private watch(listed: readonly RawFile[]): void {
    const entries = listed.map(({ path, stamp, changedAt }): [string, Watched] => {
      const known = this.watched.get(path)
      const since = Math.min(changedAt, Date.now())
      return [path, known?.stamp === stamp ? known : { ...known, stamp, since }]
    })
    this.watched = new Map(entries)
  }
}

/** How many bytes to read, or null for none yet. */
async function readySize(
  file: RawFile,
  segments: readonly Segment[],
  source: LayoutSource,
  watched: Watched,
): Promise<number | null> {
  const last = segments.at(-1)
  const quiet = Date.now() - watched.since >= QUIET_MS
  const loaded = last && file.size > last.end ? (resumePoint(segments)?.end ?? 0) : 0
  if (file.size === last?.end || (quiet && loaded === 0)) return file.size
  // A file that has changed since it was listed is looked at again.
  const end = await endOfRows(file, source, loaded).catch((error: unknown) => {
    if (quiet || !(error instanceof TarnError)) throw error
    return undefined
  })
  if (end === undefined) return null
  watched.lineBased = end !== null
  if (end === null) return quiet || file.size <= TRIAL_BYTES ? file.size : null
  // An unfinished line gets a batch of its own, so that it alone is read again if it grows.
  if (quiet && end <= loaded) return file.size
  return end === 0 && !last ? null : end
}

function waitLeftMs({ since, lineBased, fault }: Watched): number {
  const limit = fault && lineBased ? fault.since + LONGEST_WAIT_MS : Infinity
  return Math.min(since + STALLED_MS, limit) - Date.now()
}
