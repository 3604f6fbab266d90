import { writeFile } from 'node:fs/promises'
import path from 'node:path'
import { Readable } from 'node:stream'
import { TarnError } from '@shared/errors'
import { fileStem } from '@shared/file-stem'
import { createDashboard, dashboardFolder, saveDashboard } from '../../explore/dashboard/dashboard-files'
import { readChoices } from '../../explore/dashboard/read-choices'
import { prepareTiles, readTile, tileRows } from '../../explore/dashboard/read-tile'
import { suggestTiles } from '../../explore/dashboard/suggest-tiles'
import { writeExport } from '../../explore/export/write-export'
import { remove } from '../../system/files'
import { listDashboards } from '../dashboards/list-dashboards'
import { readReport } from '../dashboards/read-report'
import { readReportViewer, reportHtml } from '../dashboards/report-html'
import { tileSource } from '../dashboards/tile-source'
import type { WorkspaceState } from '../workspace-state'
import type { Handlers } from './handler'

/** Tells of a change even where it was refused, since the cause may be a change that the window has not seen. */
function changing<Result>(
  workspace: WorkspaceState,
  change: (root: string) => Promise<Result>,
): Promise<Result> {
  return change(workspace.lakehouse.root).finally(() => workspace.emit({ type: 'dashboards-changed' }))
}

export const dashboardHandlers: Handlers<'dashboards' | 'tiles'> = {
  'dashboards.list': (_, { workspace }) => listDashboards(workspace.lakehouse.root),

  'dashboards.create': ({ dashboard }, { workspace }) =>
    changing(workspace, async (root) => {
      const taken = (await listDashboards(root)).map(({ name }) => name)
      return createDashboard(root, dashboard, taken)
    }),

  'dashboards.save': (change, { workspace }) => changing(workspace, (root) => saveDashboard(root, change)),

  'dashboards.delete': async ({ name }, { workspace }) => {
    await changing(workspace, (root) => dashboardFolder(root).delete(name))
    return null
  },

  'dashboards.export': async ({ format, ...query }, { workspace, signal }) => {
    const { database } = workspace.lakehouse
    const { desktop, renderer } = workspace.options
    if (format === 'pdf' && !desktop) {
      throw new TarnError('Only the desktop app can make a PDF.', { hint: 'Export as HTML, and print that.' })
    }
    const fileName = `${fileStem(query.name)}.${format}`
    const file = desktop ? await desktop.pickSaveFile(fileName) : database.scratchFile('.download')
    if (file === null) return null

    const html = reportHtml(await readReport(workspace, query, signal), await readReportViewer(renderer))
    let bytes: Uint8Array = Buffer.from(html)
    if (desktop && format === 'pdf') {
      const page = database.scratchFile('.html')
      await writeFile(page, bytes)
      bytes = await desktop.printToPdf(page).finally(() => remove(page))
    }
    await writeExport(Readable.from([bytes]), file, signal)
    return desktop
      ? { fileName: path.basename(file), download: null }
      : { fileName, download: workspace.downloads.offer({ file, fileName }) }
  },

  'tiles.data': (query, { workspace, signal }) => readTile(tileSource(workspace.lakehouse), query, signal),
  'tiles.rows': (query, { workspace, signal }) => tileRows(tileSource(workspace.lakehouse), query, signal),
  'tiles.choices': (query, { workspace, signal }) =>
    readChoices(tileSource(workspace.lakehouse), query, signal),
  'tiles.suggest': ({ table }, { workspace, signal }) =>
    suggestTiles(tileSource(workspace.lakehouse), table, signal),
  'tiles.prepare': async (preparation, { workspace, signal }) => ({
    isComplete: await prepareTiles(tileSource(workspace.lakehouse), preparation, signal),
  }),
}
