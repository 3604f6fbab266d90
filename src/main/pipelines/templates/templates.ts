import { mkdir, mkdtemp, readdir, readFile, writeFile } from 'node:fs/promises'
import path from 'node:path'
import type { TemplateSummary } from '@shared/contract/pipelines'
import { TarnError } from '@shared/errors'
import { escapeGlob, splitGlob } from '@shared/pipeline/glob'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { exists, move, remove } from '../../system/files'
import { portablePath, resolveInside } from '../../system/paths'
import { applySettings, type PipelineSettings, unknownName } from '../definition/edit-pipeline'
import { pipelineFile } from '../definition/pipeline'
import { readPipelineYaml } from '../definition/pipeline-files'

export interface TemplateChoice extends PipelineSettings {
  template: string
  /** Source name to a folder of the lakehouse, in place of the template's own. */
  folders: Record<string, string>
}

async function templateNames(resources: string): Promise<string[]> {
  return (await readdir(path.join(resources, 'templates'))).filter((name) => !name.startsWith('.')).sort()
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
      hint: `Edit ${pipelineFile(template)}, or delete its folder to start again.`,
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

  for (const folder of folders) await mkdir(path.join(root, folder), { recursive: true })
  await copyWhole(path.join(resources, 'templates', template), target, yaml.toString())
  return [...folders]
}

/** The pipeline appears whole or not at all. */
async function copyWhole(template: string, target: string, yamlText: string): Promise<void> {
  await mkdir(path.dirname(target), { recursive: true })
  const staging = await mkdtemp(path.join(path.dirname(target), '.new-'))
  try {
    const copy = path.join(staging, 'pipeline')
    await mkdir(copy)
    // By content, since a copy would keep the read-only mode of an installed file, and cannot leave an asar.
    for (const name of await readdir(template)) {
      await writeFile(
        path.join(copy, name),
        name === 'pipeline.yaml' ? yamlText : await readFile(path.join(template, name)),
      )
    }
    await move(copy, target)
  } finally {
    await remove(staging)
  }
}

function folderOf({ files: [glob = ''] }: SourceSpec): string {
  return splitGlob(glob).base
}
