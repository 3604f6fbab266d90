import { mkdir, mkdtemp, writeFile } from 'node:fs/promises'
import path from 'node:path'
import type { TemplateSummary } from '@shared/contract/pipelines'
import { TarnError } from '@shared/errors'
import { escapeGlob, splitGlob } from '@shared/pipeline/glob'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { exists, move, remove, replaceFile } from '../../system/files'
import { portablePath, resolveInside } from '../../system/paths'
import { applySettings, type PipelineSettings, unknownName } from '../definition/edit-pipeline'
import { pipelineFile } from '../definition/pipeline'
import { readPipelineYaml } from '../definition/pipeline-files'
import {
  DASHBOARD,
  DEFINITION,
  placeOf,
  readTemplate,
  type TemplateFiles,
  templateNames,
} from './template-files'

export interface TemplateChoice extends PipelineSettings {
  template: string
  /** Source name to a folder of the lakehouse, in place of the template's own. */
  folders: Record<string, string>
}

export async function listTemplates(resources: string, root: string): Promise<TemplateSummary[]> {
  const describe = async (name: string): Promise<TemplateSummary> => {
    const { spec } = await readPipelineYaml(resources, `templates/${name}/pipeline.yaml`)
    return {
      name,
      title: spec.title ?? name,
      description: spec.description ?? null,
      added: await exists(path.join(root, pipelineFile(name, ''))),
      parameters: Object.entries(spec.parameters).map(([parameter, settings]) => ({
        name: parameter,
        ...settings,
      })),
      sources: Object.entries(spec.sources).map(([source, settings]) => ({
        name: source,
        folder: folderOf(settings),
        columns: Object.entries(settings.columns).map(([column, { aliases, required }]) => ({
          name: column,
          aliases,
          required,
        })),
      })),
    }
  }
  return Promise.all((await templateNames(resources)).map(describe))
}

/** Copies a template into the lakehouse, and returns the folders from which it reads. */
export async function addTemplate(
  resources: string,
  root: string,
  choice: TemplateChoice,
): Promise<string[]> {
  const { template } = choice
  const names = await templateNames(resources)
  if (!names.includes(template)) throw unknownName('template', template, names)
  const target = await resolveInside(root, pipelineFile(template, ''))
  if (await exists(target)) {
    throw new TarnError(`This folder already has a pipeline named ${template}.`, {
      hint: `Edit ${pipelineFile(template)}, merge in a newer version with --update, or delete its folder to start again.`,
    })
  }

  const { yaml, spec } = await readPipelineYaml(resources, `templates/${template}/pipeline.yaml`)
  applySettings(yaml, spec, choice)
  const folders = new Set<string>()
  for (const [name, source] of Object.entries(spec.sources)) {
    const folder = portablePath(root, await resolveInside(root, choice.folders[name] ?? folderOf(source)))
    folders.add(folder)
    if (folder === folderOf(source)) continue
    const globs = source.files.map((glob) => path.posix.join(escapeGlob(folder), splitGlob(glob).pattern))
    yaml.document.setIn(['sources', name, 'files'], globs.length === 1 ? globs[0] : globs)
  }

  const files = new Map(await readTemplate(resources, template)).set(DEFINITION, yaml.toString())
  const dashboard = files.get(DASHBOARD)
  const dashboardFile = await resolveInside(root, placeOf(DASHBOARD, template, template))
  files.delete(DASHBOARD)

  for (const folder of folders) await mkdir(path.join(root, folder), { recursive: true })
  await copyWhole(files, target)
  if (dashboard !== undefined && !(await exists(dashboardFile))) await replaceFile(dashboardFile, dashboard)
  return [...folders]
}

/** The pipeline appears whole or not at all. */
async function copyWhole(files: TemplateFiles, target: string): Promise<void> {
  await mkdir(path.dirname(target), { recursive: true })
  const staging = await mkdtemp(path.join(path.dirname(target), '.new-'))
  try {
    const copy = path.join(staging, 'pipeline')
    await mkdir(copy)
    for (const [name, text] of files) await writeFile(path.join(copy, name), text)
    await move(copy, target)
  } finally {
    await remove(staging)
  }
}

function folderOf({ files: [glob = ''] }: SourceSpec): string {
  return splitGlob(glob).base
}
