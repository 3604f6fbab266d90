import { readFile } from 'node:fs/promises'
import { z } from 'zod'
import { beginsWith, type Fingerprint, type RawFile, READER_VERSION, seemsToBeginWith } from '../../ingest'
import { replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import type { Ledger, Segment } from './ledger'

/**
 * How much of a grown file is compared with what was loaded. `whole-once` compares all of it the first time,
 * and from then on its head and tail, which is all that `ends` ever does.
 */
export type Comparison = 'whole' | 'whole-once' | 'ends'

/** A file with this stamp was found to begin with the bytes of this hash. */
interface Check {
  stamp: string
  hash: string
  thorough: boolean
}

const savedSchema = z.object({
  version: z.literal(1),
  readsAlike: z.string().optional(),
  files: z.array(z.object({ path: z.string(), stamp: z.string(), hash: z.string() })),
})

/**
 * Remembers which of a source's files still hold what was loaded from them. Those whose stamps alone have
 * changed, as in a copied lakehouse, are noted in `.tarn/`. That note only saves time, so any fault in it is ignored.
 */
export class CheckedFiles {
  private readonly checks = new Map<string, Check>()
  /** The files that were known in full at some time since the folder was opened. */
  private readonly followed = new Set<string>()
  private restored?: Promise<void>
  private unsaved = false
  /** The table and the reader for which the rows of older readers were found to be right. */
  private alike?: string

  constructor(
    private readonly root: string,
    private readonly source: string,
  ) {}

  /** Whether the file still begins with the bytes up to the end of `segment`. */
  async stillBeginsWith(
    file: RawFile,
    segment: Segment,
    comparison: Comparison,
    signal?: AbortSignal,
  ): Promise<boolean> {
    if (segment.stamp === file.stamp) return this.note(file, segment, true)
    await this.restoreOnce()
    const endsSuffice = comparison === 'ends' || (comparison === 'whole-once' && this.followed.has(file.path))
    const known = this.checks.get(file.path)
    if (known?.stamp === file.stamp && known.hash === segment.hash && (known.thorough || endsSuffice)) {
      return this.note(file, segment, known.thorough)
    }
    const grew = (file.fullSize ?? file.size) > segment.end
    if (grew && endsSuffice) return (await seemsToBeginWith(file, segment)) && this.note(file, segment, false)
    if (!(await beginsWith(file, segment, signal))) return false
    this.unsaved ||= !grew
    return this.note(file, segment, true)
  }

  /** Notes bytes that are about to be loaded from `start` on, and tells whether all before them were compared. */
  extend(file: RawFile, start: number, content: Fingerprint): boolean {
    const before = this.checks.get(file.path)
    const thorough = start === 0 || (before?.stamp === file.stamp && before.thorough)
    this.note(file, content, thorough)
    return thorough
  }

  /** Whether today's reader is known to give the rows that older ones put in this table. */
  async readsAlike(tableId: string): Promise<boolean> {
    await this.restoreOnce()
    return this.alike === `${tableId} ${READER_VERSION}`
  }

  noteReadsAlike(tableId: string, ledger: Ledger): Promise<void> {
    this.alike = `${tableId} ${READER_VERSION}`
    this.unsaved = true
    return this.save(ledger)
  }

  /** Forgets the files that have left the table, and saves what a later process would have to find out again. */
  async save(ledger: Ledger): Promise<void> {
    for (const path of this.checks.keys()) {
      if (ledger.has(path)) continue
      this.checks.delete(path)
      this.followed.delete(path)
    }
    if (!this.unsaved) return
    this.unsaved = false
    const files = [...this.checks]
      .filter(([path, { stamp, thorough }]) => thorough && stamp !== ledger.get(path)?.at(-1)?.stamp)
      .map(([path, { stamp, hash }]) => ({ path, stamp, hash }))
    await this.savedFile()
      .then((file) => replaceFile(file, JSON.stringify({ version: 1, readsAlike: this.alike, files })))
      .catch(() => undefined)
  }

  private note({ path, stamp }: RawFile, { hash }: Fingerprint, thorough: boolean): true {
    this.checks.set(path, { stamp, hash, thorough })
    if (thorough) this.followed.add(path)
    return true
  }

  private restoreOnce(): Promise<void> {
    return (this.restored ??= this.restore().catch(() => undefined))
  }

  private async restore(): Promise<void> {
    const { files, readsAlike } = savedSchema.parse(
      JSON.parse(await readFile(await this.savedFile(), 'utf8')),
    )
    this.alike ??= readsAlike
    for (const { path, ...check } of files) {
      if (!this.checks.has(path)) this.checks.set(path, { ...check, thorough: true })
    }
  }

  private savedFile(): Promise<string> {
    return resolveInside(this.root, '.tarn', 'checked', `${this.source}.json`)
  }
}
