import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { Page } from '@playwright/test'
import type { RequestInput, RequestName, RequestResult } from '@shared/contract'
import type { HostOptions, RunningHost } from './hosts'

const OWN_URL = /^(tarn:\/\/app\/|http:\/\/127\.0\.0\.1:|data:|blob:)/

/**
 * The one Tarn that a worker has running. Starting it costs as much as most tests do, so it serves one test after
 * another. Each gets a newly loaded page and the default settings.
 */
export class WorkerApp {
  /** Where page errors, policy violations and outside requests go. */
  faults: string[] = []
  dataFolder = ''
  private host: RunningHost | undefined
  private firstShape: unknown

  constructor(private readonly startHost: (options: HostOptions) => Promise<RunningHost>) {}

  /** A new process, with a new data folder. */
  async startAnew(folder?: string) {
    await this.discard()
    this.dataFolder = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'tarn-e2e-data-')))
    const host = await this.start(folder)
    this.firstShape = await host.shape()
    return host
  }

  /** Shows the folder in the app that is running, if one is. */
  async open(folder: string) {
    if (!this.host) return this.startAnew(folder)
    await this.call('folder.open', { path: folder })
    await this.host.page.goto(this.host.url)
    return this.host
  }

  async restart() {
    await this.stop()
    return this.start()
  }

  /** Undoes a test. An app that it quit, resized or gave more windows is not used again. */
  async reset() {
    const { host } = this
    if (!host) return
    const shape = await host.shape().catch(() => 'gone')
    if (!isDeepStrictEqual(shape, this.firstShape)) return this.discard()
    await host.undoStubs()
    // No such file exists, but its address may still make requests.
    await host.page.goto(new URL('/between-tests', host.url).href)
    await this.call('folder.close', {})
    const { recentFolders, theme } = await this.call('app.state', {})
    for (const { path } of recentFolders) await this.call('folder.forget', { path })
    if (theme !== 'system') await this.call('app.setTheme', { theme: 'system' })
  }

  async screenshot(file: string) {
    await this.host?.page.screenshot({ path: file }).catch(() => undefined)
  }

  async discard() {
    await this.stop()
    if (this.dataFolder) rmSync(this.dataFolder, { recursive: true, force: true, maxRetries: 3 })
  }

  private async start(folder?: string) {
    this.host = await this.startHost({
      folder,
      dataFolder: this.dataFolder,
      watch: (page) => this.watch(page),
    })
    return this.host
  }

  private async stop() {
    const { host } = this
    this.host = undefined
    await host?.close()
  }

  private async call<Name extends RequestName>(name: Name, input: RequestInput<Name>) {
    const reply = await this.host!.request(name, input)
    if (!reply.ok) throw new Error(`${name} failed: ${reply.problem.message}`)
    return reply.value as RequestResult<Name>
  }

  private watch(page: Page) {
    page.on('pageerror', (error) => this.faults.push(`Page error: ${error.stack ?? error.message}`))
    page.on('request', (request) => {
      if (!OWN_URL.test(request.url())) this.faults.push(`Outside request: ${request.url()}`)
    })
    page.on('console', (message) => {
      if (message.type() === 'error' && /Content.Security.Policy/.test(message.text()))
        this.faults.push(message.text())
    })
  }
}
