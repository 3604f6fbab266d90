import path from 'node:path'
import pLimit from 'p-limit'
import type { RequestInput, RequestName, RequestResult } from '@shared/contract'
import type { AppEvent } from '@shared/contract/events'
import { TarnError } from '@shared/errors'
import { Downloads } from './downloads'
import type { DesktopHost } from './host'
import { Lakehouse } from './lakehouse'
import type { Settings } from './settings'
import { Trust } from './trust'

export interface WorkspaceOptions {
  dataFolder: string
  /** The absolute path of resources/. */
  resources: string
  /** The absolute path of the built page, which holds the viewer of exported dashboards. */
  renderer?: string
  version: string
  desktop?: DesktopHost
  /** False for one-shot commands, which neither read nor change the user's settings. */
  remember: boolean
  /** Whether changes on disk are announced. A window and `tarn watch` have use for that. */
  watch?: boolean
}

const MAX_RECENT_FOLDERS = 10

/** What the contract's handlers work on: the app's settings, and at most one open folder. */
export abstract class WorkspaceState {
  readonly downloads = new Downloads()
  readonly trust: Trust
  private readonly listeners = new Set<(event: AppEvent) => void>()
  private readonly switching = pLimit(1)
  private open: Lakehouse | null = null

  protected constructor(
    readonly options: WorkspaceOptions,
    readonly settings: Settings,
  ) {
    this.trust = new Trust(settings, !options.remember)
  }

  get folder(): string | null {
    return this.open?.root ?? null
  }

  get lakehouse(): Lakehouse {
    if (!this.open) throw new TarnError('No folder is open.', { hint: 'Open one first.' })
    return this.open
  }

  abstract call<Name extends RequestName>(
    name: Name,
    input: RequestInput<Name>,
    signal?: AbortSignal,
  ): Promise<RequestResult<Name>>

  subscribe(listener: (event: AppEvent) => void): () => void {
    this.listeners.add(listener)
    return () => void this.listeners.delete(listener)
  }

  emit(event: AppEvent): void {
    if (event.type === 'run-changed' && this.open && event.run.steps.some(({ sql }) => sql))
      this.trust.acceptPipeline(this.open.root, event.run.pipeline)
    for (const listener of this.listeners) listener(event)
    this.open?.scheduler.notice(event)
  }

  /** Opens a folder in place of the current one, or with null just closes that. A failure leaves it open. */
  switchTo(folder: string | null): Promise<void> {
    return this.switching(async () => {
      const next =
        folder === null ? null : await Lakehouse.open(path.resolve(folder), (event) => this.emit(event))
      // Opening the open folder again must not cancel its run.
      if (next && next.root === this.folder) return next.close()
      if (next) await this.trust.grantIfWithoutDefinitions(next.root)
      await this.open?.close()
      this.open = next
      if (this.options.watch) next?.watch()
      if (next && this.settings.current.triggeredFolders.includes(next.root)) next.scheduler.start()
      const recent = new Set([...(next ? [next.root] : []), ...this.settings.current.recentFolders])
      await this.settings.update({
        lastFolder: this.folder,
        recentFolders: [...recent].slice(0, MAX_RECENT_FOLDERS),
      })
      this.emit({ type: 'app-changed' })
    })
  }

  /** Cancels any run, and waits for it. The folder stays remembered for the next start. */
  close(): Promise<void> {
    return this.switching(async () => {
      await this.open?.close()
      this.open = null
    })
  }
}
