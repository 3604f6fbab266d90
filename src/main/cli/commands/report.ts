import { Readable } from 'node:stream'
import { titleOf } from '@shared/dashboard/dashboard-schema'
import { TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import { writeExport } from '../../explore/export/write-export'
import { readReport } from '../../lakehouse/dashboards/read-report'
import { readReportViewer, reportHtml } from '../../lakehouse/dashboards/report-html'
import { installation } from '../installation'
import { withFolder } from '../open-workspace'
import { note } from '../terminal'

export async function report(folder: string, name: string, out: string, signal: AbortSignal): Promise<void> {
  if (!/\.html?$/i.test(out)) {
    throw new TarnError(`A report is an HTML file, and ${out} is not named as one.`, {
      hint: 'End its name with .html. For a PDF, export from the window or print that file.',
      code: 'usage',
    })
  }
  const figures = await withFolder(folder, (workspace) => readReport(workspace, { name }, signal))
  const html = reportHtml(figures, await readReportViewer(installation.renderer))
  await writeExport(Readable.from([Buffer.from(html)]), out, signal)
  note(`Wrote ${out}`)

  for (const warning of new Set(figures.tiles.flatMap((tile) => tile.warning ?? [])))
    note(`warning: ${warning}`)
  const failures = figures.tiles.flatMap(({ tile, error }) =>
    error ? `${titleOf(tile)}: ${error.message}` : [],
  )
  for (const failure of failures) note(`error: ${failure}`)
  if (failures.length > 0)
    throw new TarnError(`The report shows an error in place of ${plural(failures.length, 'tile')}.`)
}
