import type { OutdatedPipeline } from '@shared/contract/templates'
import type { PipelineSpec } from '@shared/pipeline/pipeline-schema'
import { YamlFile } from '../../system/yaml-file'
import { pipelineNames } from '../definition/load-pipelines'
import { pipelineFile } from '../definition/pipeline'
import { readPipelineYaml, readSpec } from '../definition/pipeline-files'
import { DEFINITION, readEarlierVersion, templateNames } from './template-files'

export interface TemplateCopy {
  pipeline: string
  template: string
  version: number
}

/** The folder's pipelines that were copied from a template, apart from those whose pipeline.yaml is invalid. */
export async function templateCopies(resources: string, root: string): Promise<TemplateCopy[]> {
  const templates = await templateNames(resources)
  const copies: TemplateCopy[] = []
  for (const pipeline of await pipelineNames(root)) {
    const { spec } = await readPipelineYaml(root, pipelineFile(pipeline)).catch(() => ({ spec: null }))
    const origin = spec && (spec.template ?? (await firstVersionOrigin(resources, templates, spec)))
    if (origin && templates.includes(origin.name))
      copies.push({ pipeline, template: origin.name, version: origin.version })
  }
  return copies
}

/** Those of which there is a newer version. */
export async function outdatedPipelines(resources: string, root: string): Promise<OutdatedPipeline[]> {
  const outdated: OutdatedPipeline[] = []
  for (const { pipeline, template, version } of await templateCopies(resources, root)) {
    const improvements: string[] = []
    for (let next = version, earlier; (earlier = await readEarlierVersion(resources, template, next)); next++)
      improvements.push(...earlier.changesSince)
    if (improvements.length > 0) outdated.push({ pipeline, template, improvements })
  }
  return outdated
}

/** A copy of a first version does not say where it is from. It is known by having most of the template's tables. */
async function firstVersionOrigin(
  resources: string,
  templates: readonly string[],
  spec: PipelineSpec,
): Promise<PipelineSpec['template']> {
  const tablesOf = ({ sources, tables }: PipelineSpec): string[] => Object.keys({ ...sources, ...tables })
  const own = tablesOf(spec)
  for (const name of templates) {
    const text = (await readEarlierVersion(resources, name, 1))?.files.get(DEFINITION)
    // Most pipelines are ruled out without parsing.
    if (!text || !own.some((table) => text.includes(`\n  ${table}:\n`))) continue
    const tables = tablesOf(readSpec(new YamlFile(DEFINITION, text)))
    if (tables.filter((table) => own.includes(table)).length > tables.length / 2) return { name, version: 1 }
  }
  return undefined
}
