import { appendFile, readFile } from 'node:fs/promises'
import path from 'node:path'
import { TarnError } from '@shared/errors'
import { resolveInside } from '../../system/paths'
import type { LiveSeries } from './demo-file'
import { type DemoSizes, generatedFiles, LIVE_PREFIX } from './demo-record'

const MINUTES_PER_FILE = 600
/** Enough to hold the last line of every symbol and device. */
const RECENT_LINES = 200

/** Continues one of the demo's series in new files beside the demo's own, which it never changes. */
export class LiveFeed {
  private file: string | null = null
  private minutes = 0

  private constructor(
    private readonly root: string,
    private readonly sizes: DemoSizes,
    private readonly series: LiveSeries,
    private readonly nextMinute: ReturnType<LiveSeries['resume']>,
  ) {}

  static async open(root: string, sizes: DemoSizes, series: LiveSeries): Promise<LiveFeed> {
    let recent: string[] = []
    for (const file of (await generatedFiles(root, sizes, series.pipeline)).reverse()) {
      // What follows the last line break is empty, or was cut short.
      const lines = (await readFile(file, 'utf8')).split('\n').slice(series.header ? 1 : 0, -1)
      recent = [...lines.slice(-RECENT_LINES), ...recent]
      if (recent.length >= RECENT_LINES) break
    }
    if (recent.length === 0) {
      throw new TarnError(`Files/raw/${series.pipeline} has no generated data to continue.`, {
        hint: 'Make a new demo in an empty folder.',
      })
    }
    return new LiveFeed(root, sizes, series, series.resume(recent))
  }

  async appendMinute(): Promise<void> {
    const { pipeline, header, extension } = this.series
    // The user may have added files of their own since the last minute.
    await generatedFiles(this.root, this.sizes, pipeline)
    const { start, lines } = this.nextMinute()
    const text = `${lines.join('\n')}\n`
    if (this.minutes++ % MINUTES_PER_FILE > 0 && this.file) return appendFile(this.file, text)
    const name = `${LIVE_PREFIX}${new Date(start).toISOString().slice(0, 16).replace(':', '')}.${extension}`
    this.file = await resolveInside(this.root, path.join('Files', 'raw', pipeline, name))
    await appendFile(this.file, header ? `${header}\n${text}` : text, { flag: 'ax' })
  }
}
