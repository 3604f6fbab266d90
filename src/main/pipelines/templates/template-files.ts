import { readdir, readFile } from 'node:fs/promises'
import path from 'node:path'
import { z } from 'zod'
import { orIfMissing } from '../../system/files'
import { pipelineFile } from '../definition/pipeline'

export const DEFINITION = 'pipeline.yaml'
export const DASHBOARD = 'dashboard.yaml'

/** The text of each file of a template, by its name. */
export type TemplateFiles = ReadonlyMap<string, string>

/** A released version, which never changes: the copies that users hold are compared with it. */
const earlierVersionSchema = z.object({
  /** What the next version does better, for the user. */
  changesSince: z.array(z.string()),
  files: z.record(z.string(), z.string()),
})

export interface EarlierVersion {
  changesSince: string[]
  files: TemplateFiles
}

export async function templateNames(resources: string): Promise<string[]> {
  return (await readdir(path.join(resources, 'templates'))).filter((name) => !name.startsWith('.')).sort()
}

/** By content, since a copy would keep the read-only mode of an installed file, and cannot leave an asar. */
export async function readTemplate(resources: string, template: string): Promise<TemplateFiles> {
  const folder = path.join(resources, 'templates', template)
  const read = async (name: string): Promise<[string, string]> => [
    name,
    (await readFile(path.join(folder, name), 'utf8')).replaceAll('\r\n', '\n'),
  ]
  return new Map(await Promise.all((await readdir(folder)).sort().map(read)))
}

export async function readEarlierVersion(
  resources: string,
  template: string,
  version: number,
): Promise<EarlierVersion | null> {
  const file = path.join(resources, 'template-history', `${template}-${version}.json`)
  const text = await orIfMissing(readFile(file, 'utf8'), null)
  if (text === null) return null
  const { changesSince, files } = earlierVersionSchema.parse(JSON.parse(text))
  return { changesSince, files: new Map(Object.entries(files)) }
}

/** Where a file of a template goes in the lakehouse. */
export function placeOf(name: string, template: string, pipeline: string): string {
  return name === DASHBOARD ? `dashboards/${template}.yaml` : pipelineFile(pipeline, name)
}
