import path from 'node:path'
import pLimit from 'p-limit'
import { z } from 'zod'
import {
  type Reply,
  type RequestInput,
  type RequestName,
  type RequestResult,
  requests,
} from '@shared/contract'
import type { AppEvent } from '@shared/contract/events'
import { TarnError, toProblem } from '@shared/errors'
import { Downloads } from './downloads'
import { handlers } from './handlers'
import type { Handler } from './handlers/handler'
import type { DesktopHost } from './host'
import { Lakehouse } from './lakehouse'
import { Settings } from './settings'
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

/** The running app behind any transport: its settings, at most one open folder, and the contract's handlers. */
export class Workspace {
  readonly downloads = new Downloads()
  readonly trust: Trust
  private readonly listeners = new Set<(event: AppEvent) => void>()
  private readonly switching = pLimit(1)
  private open: Lakehouse | null = null

  private constructor(
    readonly options: WorkspaceOptions,
    readonly settings: Settings,
  ) {
    this.trust = new Trust(settings, !options.remember)
  }

  static async create(options: WorkspaceOptions): Promise<Workspace> {
    return new Workspace(
      options,
      options.remember ? await Settings.load(options.dataFolder) : Settings.transient(),
    )
  }

  get folder(): string | null {
    return this.open?.root ?? null
  }

  get lakehouse(): Lakehouse {
    if (!this.open) throw new TarnError('No folder is open.', { hint: 'Open one first.' })
    return this.open
  }

  /** Call before running SQL from the folder's files that the user has not asked to run. */
  requireTrust(): void {
    this.trust.require(this.lakehouse.root)
  }

  async call<Name extends RequestName>(
    name: Name,
    input: RequestInput<Name>,
    signal = new AbortController().signal,
  ): Promise<RequestResult<Name>> {
    const checked = requests[name].input.safeParse(input)
    if (!checked.success)
      throw new TarnError(`The request ${name} is not valid. ${z.prettifyError(checked.error)}`, {
        code: 'usage',
      })
    const handler = handlers[name] as Handler<Name>
    return handler(checked.data as Parameters<Handler<Name>>[0], { workspace: this, signal })
  }

  /** `call` for a transport: it trusts nothing about its arguments, and never throws. */
  async reply(name: unknown, input: unknown, signal?: AbortSignal): Promise<Reply> {
    try {
      if (typeof name !== 'string' || !Object.hasOwn(requests, name))
        throw new TarnError('There is no such request.', { code: 'usage' })
      return { ok: true, value: await this.call(name as RequestName, input as never, signal) }
    } catch (error) {
      return { ok: false, problem: toProblem(error) }
    }
  }

  subscribe(listener: (event: AppEvent) => void): () => void {
    this.listeners.add(listener)
    return () => void this.listeners.delete(listener)
  }

  emit(event: AppEvent): void {
    if (event.type === 'run-changed' && this.open)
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
