import type { DashboardEntry } from '@shared/contract/dashboards'
import { DASHBOARD_FORMAT, type Dashboard, dashboardFileSchema } from '@shared/dashboard/dashboard-schema'
import { TarnError, toProblem } from '@shared/errors'
import { digestOf } from '../../system/hash'
import { editYaml, yamlText } from '../../system/yaml-edit'
import type { YamlFile } from '../../system/yaml-file'
import { YamlFolder } from '../../system/yaml-folder'

export function dashboardFolder(root: string): YamlFolder {
  return new YamlFolder(root, {
    folder: 'dashboards',
    noun: 'dashboard',
    readOnlyHint: 'Open a copy of the folder that you can write to.',
  })
}

const dashboardIn = (yaml: YamlFile): Dashboard => yaml.read(dashboardFileSchema, DASHBOARD_FORMAT)
const revisionOf = (yaml: YamlFile): string => digestOf(yaml.toString())

async function readEntry(folder: YamlFolder, name: string): Promise<DashboardEntry> {
  const file = folder.fileOf(name)
  try {
    const yaml = await folder.read(name)
    return { name, file, revision: revisionOf(yaml), content: { dashboard: dashboardIn(yaml) } }
  } catch (error) {
    return { name, file, revision: '', content: { error: { file, ...toProblem(error) } } }
  }
}

export async function listDashboardFiles(root: string): Promise<DashboardEntry[]> {
  const folder = dashboardFolder(root)
  const entries: DashboardEntry[] = []
  for (const name of await folder.names()) entries.push(await readEntry(folder, name))
  return entries
}

function settingsOf({ filters, ...dashboard }: Dashboard): Record<string, unknown> {
  const { tiles, ...page } = dashboard
  return { format: DASHBOARD_FORMAT, ...page, filters: filters.length > 0 ? filters : undefined, tiles }
}

/** Named after its title. It takes no name that is `reserved`, and replaces no file. */
export async function createDashboard(
  root: string,
  dashboard: Dashboard,
  reserved: readonly string[],
): Promise<DashboardEntry> {
  const folder = dashboardFolder(root)
  return readEntry(folder, await folder.create(dashboard.title, yamlText(settingsOf(dashboard)), reserved))
}

/** Touches only the settings that differ, so that the user's comments stay. A null revision means no file yet. */
export async function saveDashboard(
  root: string,
  { name, revision, dashboard }: { name: string; revision: string | null; dashboard: Dashboard },
): Promise<DashboardEntry> {
  const folder = dashboardFolder(root)
  const yaml = (await folder.names()).includes(name) ? await folder.read(name) : null
  const before = yaml && dashboardIn(yaml)
  if ((yaml && revisionOf(yaml)) !== revision) {
    throw new TarnError('This dashboard was changed outside this window, so your change was not saved.', {
      file: folder.fileOf(name),
      hint: 'It now shows what its file holds. Make the change again.',
      code: 'conflict',
    })
  }
  if (yaml && before) editYaml(yaml.document, settingsOf(before), settingsOf(dashboard))
  await folder.replace(name, yaml?.toString() ?? yamlText(settingsOf(dashboard)))
  return readEntry(folder, name)
}
