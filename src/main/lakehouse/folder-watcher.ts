import path from 'node:path'
import { readdirSync, type WatchEventType } from 'node:fs'
import type { AppEvent } from '@shared/contract/events'
import { isDataFile } from '../ingest'
import { errorCode } from '../system/files'
import type { Catalog, CatalogObserver } from './catalog/catalog'
import type { Discovery } from './catalog/discover'
import { type WatchFolder, watchFolders } from './watch-folders'

type Change = 'tables' | 'pipelines' | 'dashboards' | 'runs' | 'counts'

const MAX_FOLDERS = 4000
const QUIET_MS = 300
/** Changes that never pause, such as another process's run, are still told this often. */
const LONGEST_WAIT_MS = 2000

/** Turns changes on disk into events. It watches the folders that the catalog found, and of a Delta table only its log. */
export class FolderWatcher implements CatalogObserver {
  /** Set while some folders cannot be watched. */
  notice: string | null = null
  private readonly watchFolder: WatchFolder
  /** How to stop watching each folder. */
  private readonly watchers = new Map<string, () => void>()
  private readonly changes = new Set<Change>()
  private timer: NodeJS.Timeout | undefined
  private waitingSince: number | null = null
  private isPaused = false
  private isClosed = false

  constructor(
    private readonly root: string,
    private readonly catalog: Catalog,
    private readonly emit: (event: AppEvent) => void,
  ) {
    this.watchFolder = watchFolders(root)
  }

  discovered({ folders }: Discovery): void {
    if (this.isClosed) return
    const isFirst = this.watchers.size === 0
    const all = [
      '.tarn',
      ...this.pipelineFolders(),
      ...folders
        .filter(({ skipped }) => !skipped)
        .map((folder) =>
          folder.table === 'delta' ? path.posix.join(folder.path, '_delta_log') : folder.path,
        )
        .sort((a, b) => a.split('/').length - b.split('/').length),
    ]
    const wanted = new Set(all.slice(0, MAX_FOLDERS))
    this.unwatch((folder) => !wanted.has(folder))
    let unwatched = all.length - wanted.size
    for (const folder of wanted) {
      if (this.watchers.has(folder)) continue
      try {
        this.watch(folder)
        // Something may have landed in a new folder between its listing and now.
        if (!isFirst) this.note(changeIn(folder))
      } catch (error) {
        if (errorCode(error) !== 'ENOENT') unwatched++
      }
    }
    this.notice =
      unwatched > 0
        ? 'Some folders are not watched. Changes in them show when you return to the window.'
        : null
  }

  counted(): void {
    this.note('counts')
  }

  /** A run tells of its own changes, so the rest wait for its end. */
  pause(isPaused: boolean): void {
    this.isPaused = isPaused
    if (!isPaused && this.changes.size > 0) this.schedule()
  }

  close(): void {
    this.isClosed = true
    clearTimeout(this.timer)
    this.unwatch(() => true)
  }

  private pipelineFolders(): string[] {
    try {
      const entries = readdirSync(path.join(this.root, 'pipelines'), { withFileTypes: true })
      return [
        'pipelines',
        ...entries.filter((entry) => entry.isDirectory()).map(({ name }) => `pipelines/${name}`),
      ]
    } catch {
      return []
    }
  }

  private watch(folder: string): void {
    const changed = (kind: WatchEventType, name: string | null): void => {
      const target = path.posix.join(folder, name ?? '')
      // A folder that was replaced needs a new watcher.
      if (kind === 'rename' && this.watchers.has(target)) {
        this.unwatch((other) => other === target || other.startsWith(`${target}/`))
      } else if (kind === 'rename' && name === path.posix.basename(folder)) {
        this.unwatch((other) => other === folder)
      }
      if (name === null || matters(target, kind === 'change')) this.note(changeIn(target))
    }
    const failed = (): void => this.unwatch((other) => other === folder)
    this.watchers.set(folder, this.watchFolder(folder, { changed, failed }))
  }

  private unwatch(matches: (folder: string) => boolean): void {
    for (const [folder, stop] of this.watchers) {
      if (!matches(folder)) continue
      stop()
      this.watchers.delete(folder)
    }
  }

  private note(change: Change): void {
    this.changes.add(change)
    this.schedule()
  }

  private schedule(): void {
    if (this.isClosed) return
    this.waitingSince ??= Date.now()
    clearTimeout(this.timer)
    const delay = Math.min(QUIET_MS, this.waitingSince + LONGEST_WAIT_MS - Date.now())
    this.timer = setTimeout(() => void this.announce(), Math.max(delay, 0)).unref()
  }

  private async announce(): Promise<void> {
    this.waitingSince = null
    if (this.isPaused) return
    const changes = new Set(this.changes)
    this.changes.clear()
    // The dashboards folder itself has come or gone.
    if (changes.has('dashboards') && !this.watchers.has('dashboards')) changes.add('tables')
    const needsSearch =
      changes.has('tables') ||
      changes.has('pipelines') ||
      (changes.has('runs') && !this.watchers.has('.tarn'))
    // A failure is reported by the requests that these events cause.
    if (needsSearch) await this.catalog.search().catch(() => null)
    if (this.isClosed) return
    if (changes.has('pipelines')) this.emit({ type: 'pipelines-changed' })
    if (changes.has('dashboards')) this.emit({ type: 'dashboards-changed' })
    if (changes.has('tables')) this.emit({ type: 'tables-changed', tables: [] })
    else if (changes.has('counts')) this.emit({ type: 'tables-counted' })
    if (changes.has('runs')) this.emit({ type: 'runs-changed' })
  }
}

function matters(target: string, isEdit: boolean): boolean {
  const name = path.posix.basename(target)
  // Reading the history touches the lock beside it, which must not cause another read.
  if (changeIn(target) === 'runs') return name === '.tarn' || name === 'history.sqlite'
  return !name.startsWith('.') && (!isEdit || changeIn(target) !== 'tables' || isDataFile(name))
}

function changeIn(target: string): Change {
  const [top] = target.split('/')
  if (top === '.tarn') return 'runs'
  // A folder of that name may hold data files too, which are tables like any others.
  if (/^dashboards(\/[^/]*\.yaml)?$/.test(target)) return 'dashboards'
  return top === 'pipelines' ? 'pipelines' : 'tables'
}
