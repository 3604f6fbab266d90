import { createHash } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import path from 'node:path'
import type { Report } from '@shared/contract/dashboards'
import { titleOf } from '@shared/dashboard/dashboard-schema'
import { tileRemarks } from '@shared/dashboard/tile-labels'
import { TarnError } from '@shared/errors'
import { orIfMissing } from '../../system/files'
import { chartRemarks, tileTable } from './tile-table'

/** The code that draws a report, as the build bundles it. */
export interface ReportViewer {
  script: string
  style: string
}

export async function readReportViewer(renderer: string | undefined): Promise<ReportViewer> {
  const read = (name: string): Promise<string | null> =>
    renderer
      ? orIfMissing(readFile(path.join(renderer, 'report', name), 'utf8'), null)
      : Promise.resolve(null)
  const [script, style] = await Promise.all([read('report.js'), read('report.css')])
  if (script !== null && style !== null) return { script, style }
  throw new TarnError('The files that draw a report are missing.', { hint: 'Build or install Tarn again.' })
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}

/**
 * One page that needs no other file. Its policy allows no request, and no script but the viewer.
 * The figures are in it twice: as JSON for the viewer, and as plain tables that need no script.
 */
export function reportHtml(report: Report, viewer: ReportViewer): string {
  const script = viewer.script.replace(/<(?=\/script|!--)/gi, '\\x3c')
  const hash = createHash('sha256').update(script).digest('base64')
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(report.title)}</title>
<style>${viewer.style}</style>
</head>
<body>
<div id="report"><h1>${escaped(report.title)}</h1></div>
<section id="data" aria-label="Data">
<h2>Data</h2>
<p>${escaped([...report.filters, `Times are in ${report.timeZone}`].join(' · '))}</p>
${report.tiles.map(tileHtml).join('')}</section>
<script type="application/json" id="figures">${JSON.stringify(report).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`
}

function tileHtml({ tile, data, error, warning }: Report['tiles'][number]): string {
  if (!data && !error) return ''
  const remarks = [
    error?.message,
    warning,
    ...(data ? tileRemarks(tile, data) : []),
    ...chartRemarks(tile, data?.chart),
  ].flatMap((text) => (text ? `<p>${escaped(text)}</p>` : []))
  const [headings = [], ...rows] = data ? tileTable(tile, data) : []
  const row = (cells: string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escaped(cell)}</${tag}>`).join('')}</tr>\n`
  const table = `<table><thead>${row(headings, 'th')}</thead><tbody>\n${rows.map((cells) => row(cells, 'td')).join('')}</tbody></table>`
  return `<details><summary>${escaped(titleOf(tile))}</summary>${remarks.join('')}${data ? table : ''}</details>\n`
}
