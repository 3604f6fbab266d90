import type { ChartSpec } from '@shared/chart-spec'
import type { SavedChart } from '@shared/contract/saved-charts'
import { toProblem } from '@shared/errors'
import { CHART_FORMAT, chartFileSchema } from '@shared/saved-chart'
import { editYaml, yamlText } from '../../system/yaml-edit'
import type { YamlFile } from '../../system/yaml-file'
import { YamlFolder } from '../../system/yaml-folder'

interface Chart {
  spec: ChartSpec
  sql?: string
}

function chartFolder(root: string): YamlFolder {
  return new YamlFolder(root, {
    folder: 'charts',
    noun: 'chart',
    readOnlyHint: 'Save the chart as an image instead, or open a copy of the folder that you can write to.',
  })
}

export async function listCharts(root: string): Promise<SavedChart[]> {
  const folder = chartFolder(root)
  const charts: SavedChart[] = []
  for (const name of await folder.names()) {
    const file = folder.fileOf(name)
    const content = await folder
      .read(name)
      .then(chartIn)
      .catch((error: unknown) => ({ error: { file, ...toProblem(error) } }))
    charts.push({ name, file, content })
  }
  return charts
}

/** Never replaces a file: a name that is taken gets a number. */
export async function createChart(root: string, chart: Chart): Promise<string> {
  const folder = chartFolder(root)
  return folder.fileOf(await folder.create(chart.spec.title, yamlText(settingsOf(chart))))
}

/** Touches only the settings that differ, so that the user's comments and layout stay. */
export async function changeChart(root: string, name: string, chart: Chart): Promise<string> {
  const folder = chartFolder(root)
  const yaml = await folder.read(name)
  editYaml(yaml.document, settingsOf(chartIn(yaml)), settingsOf(chart))
  await folder.replace(name, yaml.toString())
  return yaml.file
}

export function deleteChart(root: string, name: string): Promise<void> {
  return chartFolder(root).delete(name)
}

function chartIn(yaml: YamlFile): Chart {
  return yaml.read(chartFileSchema, CHART_FORMAT)
}

function settingsOf({ spec, sql }: Chart): Record<string, unknown> {
  return { format: CHART_FORMAT, ...spec, table: sql ? undefined : spec.table, sql }
}
