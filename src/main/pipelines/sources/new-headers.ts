import type { Notice } from '@shared/value-notes'
import { looseName } from '../../ingest'
import type { Ledger, Segment } from './ledger'

/**
 * Tells a column that a later file brings from those that a source has always left out. Each header is recorded
 * once, with the first file that has it, so that a wide file does not swell the ledger.
 */
export class NewHeaders {
  private readonly recorded: Set<string>
  /** Those that the source's first load left out. Null during that load. */
  private readonly leftOut: Set<string> | null

  /** `kept` is what stays of the ledger `before` the load. */
  constructor(
    kept: Ledger,
    private readonly before: Ledger,
  ) {
    const namesIn = (segments: readonly Segment[]): Set<string> =>
      new Set(segments.flatMap(({ unloaded = [] }) => unloaded.map(looseName)))
    this.recorded = namesIn([...kept.values()].flat())
    // The first reader recorded no headers, so a reload of what it loaded counts as a first load.
    const earlier = [...before.values()]
      .flat()
      .filter(({ rows, reader }) => rows > 0 && (reader ?? kept.size > 0))
    const silent = earlier.filter(({ notices }) => !notices?.some(({ kind }) => kind === 'new-column'))
    this.leftOut = earlier.length > 0 ? namesIn(silent) : null
  }

  /** Of a file's headers that are not loaded: those to record, and a notice for each that is news. */
  take(
    { path, hash }: Pick<Segment, 'path' | 'hash'>,
    headers: readonly string[],
  ): { unloaded: string[]; notices: Notice[] } {
    const unloaded = headers.filter((header) => !this.recorded.has(looseName(header)))
    for (const header of unloaded) this.recorded.add(looseName(header))
    const message = 'The source does not declare it, so it was not loaded.'
    const earlier = this.before.get(path) ?? []
    const noticed = earlier.flatMap(({ notices = [] }) => notices.filter(({ kind }) => kind === 'new-column'))
    // An unchanged file brings nothing new: a header that it no longer loads was taken out of pipeline.yaml.
    const news = unloaded.filter((header) =>
      earlier.at(-1)?.hash === hash
        ? noticed.some(({ column }) => column === header)
        : this.leftOut && !this.leftOut.has(looseName(header)),
    )
    return { unloaded, notices: news.map((column) => ({ column, kind: 'new-column', message })) }
  }
}
