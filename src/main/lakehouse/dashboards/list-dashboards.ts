import type { DashboardEntry } from '@shared/contract/dashboards'
import { type Dashboard, isSameName } from '@shared/dashboard/dashboard-schema'
import { dashboardTitle } from '@shared/dashboard/tile-labels'
import type { PipelineSpec } from '@shared/pipeline/pipeline-schema'
import { dashboardFolder, listDashboardFiles } from '../../explore/dashboard/dashboard-files'
import { pipelineNames } from '../../pipelines/definition/load-pipelines'
import { pipelineFile } from '../../pipelines/definition/pipeline'
import { readPipelineYaml } from '../../pipelines/definition/pipeline-files'

/** The folder's dashboard files, and a dashboard of its charts for each pipeline that has no file of its name. */
export async function listDashboards(root: string): Promise<DashboardEntry[]> {
  const entries = await listDashboardFiles(root)
  const hasFile = (name: string): boolean => entries.some((entry) => isSameName(entry.name, name))
  for (const name of await pipelineNames(root)) {
    if (hasFile(name)) continue
    // An invalid pipeline says so on its own screen.
    const { spec } = await readPipelineYaml(root, pipelineFile(name)).catch(() => ({ spec: null }))
    if (!spec?.charts.length || spec.former_names?.some(hasFile)) continue
    const file = dashboardFolder(root).fileOf(name)
    entries.push({ name, file, revision: null, content: { dashboard: dashboardOfCharts(name, spec) } })
  }
  return entries.sort((a, b) => dashboardTitle(a).localeCompare(dashboardTitle(b), 'en'))
}

/** The first chart leads at full width. The charts' pickers become one for the page. */
function dashboardOfCharts(name: string, { title, description, charts }: PipelineSpec): Dashboard {
  const pickers = [...new Set(charts.flatMap(({ picker }) => picker ?? []))]
  const isAlone = (index: number): boolean => index === 0 || (index === charts.length - 1 && index % 2 === 1)
  return {
    title: title ?? name,
    description,
    time_zone: charts.find(({ time_zone }) => time_zone)?.time_zone,
    filters: pickers.map((column) => ({ column, single: true })),
    tiles: charts.map((chart, index) => ({
      at: {
        x: isAlone(index) || index % 2 === 1 ? 0 : 6,
        y: Math.ceil(index / 2) * 7,
        width: isAlone(index) ? 12 : 6,
        height: 7,
      },
      chart,
      // A chart that compares the picker's values must keep them all.
      ignore: chart.series && pickers.includes(chart.series) ? [chart.series] : undefined,
    })),
  }
}
