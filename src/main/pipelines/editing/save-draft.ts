import type { TableEdit } from '@shared/contract/definition'
import { fromProblem } from '@shared/errors'
import { replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { type CarryOptions, planCarry, writeCarried } from '../columns/carry-renames'
import { oneAtATime, writeDefinition } from '../definition/add-definition'
import type { Engine } from '../engine'
import { checkDraft } from './check-draft'
import { draftFiles } from './draft-files'

/** Writes a valid draft into its pipeline. */
export function saveDraft(engine: Engine, edit: TableEdit, signal: AbortSignal): Promise<void> {
  return oneAtATime(async () => {
    const { root } = engine.database
    const { fault } = await checkDraft(engine, edit, signal)
    if (fault) throw fromProblem(fault)
    // Read again: the check takes long enough for another program to have saved.
    const { yaml, files } = await draftFiles(root, edit)
    if (edit.revision === null) {
      files.delete(yaml.file)
      return writeDefinition(root, edit.pipeline, files, yaml)
    }
    for (const [file, text] of files) await replaceFile(await resolveInside(root, file), text)
  })
}

/** As `saveDraft`, for a table that exists, with the users of its renamed columns rewritten too. */
export function saveDraftCarrying(engine: Engine, edit: TableEdit, options: CarryOptions): Promise<void> {
  return oneAtATime(async () => {
    const draft = await draftFiles(engine.database.root, edit)
    const { files } = await planCarry(engine, { ...edit, files: draft.files }, options)
    const { fault } = await checkDraft(engine, edit, options.signal, files)
    if (fault) throw fromProblem(fault)
    await writeCarried(engine, { ...edit, files })
  })
}
