import { readdir } from 'node:fs/promises'
import path from 'node:path'
import { TarnError } from '@shared/errors'
import { listCharts } from '../explore/chart-builder/saved-charts'
import type { Settings } from './settings'

/** The folders of a lakehouse whose files can hold SQL. */
const DEFINITION_FOLDERS = ['pipelines', 'charts', 'dashboards', 'queries']

/**
 * Whether the window may run SQL that came with a folder without being asked to, as it does to draw a saved chart.
 * Pressing Run, or giving a command, is asking.
 */
export class Trust {
  /** Since Tarn started: the SQL of charts that the user saved, and the paths of pipelines that they ran or edited. */
  private readonly accepted = new Set<string>()

  constructor(
    private readonly settings: Settings,
    private readonly isCommand: boolean,
  ) {}

  has(root: string): boolean {
    const { trustedFolders, triggeredFolders } = this.settings.current
    return this.isCommand || trustedFolders.includes(root) || triggeredFolders.includes(root)
  }

  async grant(root: string): Promise<void> {
    const { trustedFolders } = this.settings.current
    if (!trustedFolders.includes(root))
      await this.settings.update({ trustedFolders: [...trustedFolders, root] })
  }

  /** A folder that holds no definitions brought no SQL, so what it gains is the user's own. */
  async grantIfWithoutDefinitions(root: string): Promise<void> {
    if (this.has(root)) return
    const listings = await Promise.all(
      DEFINITION_FOLDERS.map((name) => readdir(path.join(root, name)).catch(() => [])),
    )
    if (listings.flat().length === 0) await this.grant(root)
  }

  require(root: string): void {
    if (this.has(root)) return
    throw new TarnError('This needs SQL that came with the folder, and Tarn has not run it.', {
      code: 'untrusted',
      hint: 'SQL can read any file in the folder, and use much time and memory. Trust the folder if you know who made it.',
    })
  }

  acceptChart(sql: string): void {
    this.accepted.add(sql)
  }

  acceptPipeline(root: string, pipeline: string): void {
    this.accepted.add(path.join(root, pipeline))
  }

  /** With null, for the folder's SQL outside any pipeline. */
  hasPipeline(root: string, pipeline: string | null): boolean {
    return this.has(root) || (pipeline !== null && this.accepted.has(path.join(root, pipeline)))
  }

  requireForPipeline(root: string, pipeline: string): void {
    if (!this.hasPipeline(root, pipeline)) this.require(root)
  }

  /** As `require`, but only if `sql` is that of a chart that came with the folder. */
  async requireForChart(root: string, sql: string): Promise<void> {
    if (this.has(root) || this.accepted.has(sql)) return
    const charts = await listCharts(root)
    if (charts.some(({ content }) => 'sql' in content && content.sql === sql)) this.require(root)
  }
}
