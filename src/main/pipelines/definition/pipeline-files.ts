import { readFile, stat } from 'node:fs/promises'
import { TarnError } from '@shared/errors'
import { PIPELINE_FORMAT, pipelineSchema, type PipelineSpec } from '@shared/pipeline/pipeline-schema'
import { orIfMissing } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { YamlFile } from '../../system/yaml-file'

const MAX_FILE_BYTES = 4 * 2 ** 20

/** The text of one of a pipeline's files, or null if there is none. */
export async function readDefinitionFile(root: string, file: string): Promise<string | null> {
  const target = await resolveInside(root, file)
  const info = await orIfMissing(stat(target), null)
  if (!info?.isFile()) return null
  if (info.size > MAX_FILE_BYTES) throw new TarnError('A file of a pipeline may hold at most 4 MB.', { file })
  const bytes = await readFile(target)
  try {
    // The decoder drops the byte-order mark that Windows editors add.
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes).replaceAll('\r\n', '\n')
  } catch {
    throw new TarnError('This file is not UTF-8 text.', { file, hint: 'Save it as UTF-8.' })
  }
}

export async function readPipelineYaml(
  root: string,
  file: string,
): Promise<{ yaml: YamlFile; spec: PipelineSpec }> {
  const text = await readDefinitionFile(root, file)
  if (text === null) throw new TarnError('This file is missing.', { file })
  const yaml = new YamlFile(file, text)
  return { yaml, spec: readSpec(yaml) }
}

export function readSpec(yaml: YamlFile): PipelineSpec {
  return yaml.read(pipelineSchema, PIPELINE_FORMAT)
}
