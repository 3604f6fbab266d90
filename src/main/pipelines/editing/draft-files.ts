import type { TableEdit } from '@shared/contract/definition'
import { TarnError } from '@shared/errors'
import { YamlFile } from '../../system/yaml-file'
import { applyDraft } from './apply-draft'
import { openPipeline } from './open-pipeline'
import { hasSteps, readRevision, sqlFile } from './read-definition'

export interface DraftFiles {
  /** pipeline.yaml with the draft in it. */
  yaml: YamlFile
  /** The new text of each file that the draft changes. */
  files: Map<string, string>
}

/** Lays a draft over the files as they are now. Refuses one that began from another text. */
export async function draftFiles(
  root: string,
  { pipeline, table, draft, revision }: TableEdit,
): Promise<DraftFiles> {
  const { yaml, spec } = await openPipeline(root, pipeline)
  const saved = new Map(Object.entries(spec.tables)).get(table)
  const written = saved && (await readRevision(root, pipeline, table, saved))
  if ((written?.revision ?? null) !== revision) {
    throw new TarnError(`The definition of ${table} has changed on disk since this draft began.`, {
      code: 'conflict',
      hint: 'Nothing was saved. Keep your draft, or take the file.',
    })
  }
  const files = new Map<string, string>()
  if (!(saved ? hasSteps(saved) : draft.changes) && draft.sql !== written?.sql)
    files.set(sqlFile(pipeline, table), draft.sql.replace(/\n?$/, '\n'))
  if (!applyDraft(yaml, table, saved, draft)) return { yaml, files }
  const text = yaml.toString()
  return { yaml: new YamlFile(yaml.file, text), files: files.set(yaml.file, text) }
}
