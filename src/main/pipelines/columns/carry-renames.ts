import type { ColumnChanges, ColumnUse } from '@shared/contract/column-changes'
import { TarnError } from '@shared/errors'
import { replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { loadPipelines } from '../definition/load-pipelines'
import { type Pipeline, tableKey, type TableNode } from '../definition/pipeline'
import { readDefinitionFile } from '../definition/pipeline-files'
import type { Engine } from '../engine'
import { followCharts } from './follow-charts'
import { PipelineFollower, TableShapes } from './follow-tables'
import { Place } from './place'
import { Rewrites } from './rewrites'
import { goneNames, isSame } from './shape'

/** An unsaved change to a table that exists. */
export interface FileEdit {
  pipeline: string
  table: string
  /** The new text of each file that it changes. */
  files: ReadonlyMap<string, string>
}

export interface CarryOptions {
  signal: AbortSignal
  /** Whether a pipeline's SQL may be bound, or with null that of charts and queries. Binding computes constants. */
  isTrusted: (pipeline: string | null) => boolean
}

/** Finds what an edit does to the table's columns, all that uses those, and the files with its renames carried through. */
export async function planCarry(
  engine: Engine,
  edit: FileEdit,
  { signal, isTrusted }: CarryOptions,
): Promise<ColumnChanges & { files: Map<string, string> }> {
  const { database } = engine
  const { root } = database
  const rewrites = new Rewrites(root, edit.files)
  const nothing = { columns: [], uses: [], files: new Map(edit.files) }
  const pipelines = await loadPipelines(database, edit)
  const [old, edited] = [await loadPipelines(database), pipelines].map((all) =>
    tablesOf(all.find(({ name }) => name === edit.pipeline)).find(
      ({ name }) => tableKey(name) === tableKey(edit.table),
    ),
  )
  const own = pipelines.find(({ name }) => name === edit.pipeline)
  if (!own || !old || !edited) return nothing

  return database.withConnection({ signal }, async (connection) => {
    const following = { root, connection, rewrites, shapes: new TableShapes(engine) }
    const shape = await new PipelineFollower(following, own, true).edited(old, edited)
    const gone = shape ? goneNames(shape) : []
    if (!shape || gone.length === 0) return nothing

    for (const pipeline of pipelines) {
      const follower = new PipelineFollower(following, pipeline, pipeline === own || isTrusted(pipeline.name))
      for (const node of tablesOf(pipeline))
        if (node.inputs.some((input) => following.shapes.isChanged(input))) await follower.reader(node)
      if (!pipeline.problem) continue
      const place = new Place('Pipeline', pipeline.name)
      for (const name of gone) place.leave(name, 'It has a fault, so Tarn cannot tell what it uses.')
      rewrites.add(place, false)
    }
    await followCharts(following, pipelines, isTrusted(null))
    signal.throwIfAborted()
    const { renames, reuses } = shape
    const columns = gone.map((name) => ({ name, renamedTo: renames.get(name) ?? reuses.get(name) ?? null }))
    return { columns, uses: rewrites.uses.map((use) => withReuse(use, reuses)), files: rewrites.files }
  })
}

function withReuse(use: ColumnUse, reuses: ReadonlyMap<string, string>): ColumnUse {
  const [from, to] = [...reuses].find(([name]) => use.columns.some((column) => isSame(column, name))) ?? []
  if (!from || use.outcome !== 'left') return use
  return {
    ...use,
    obstacle: `The values of ${from} will be in ${to}, and a name passes to another column. Check which it needs.`,
  }
}

/** Writes files that belong together. It refuses them if they break a pipeline, and puts all back if one write fails. */
export async function writeCarried({ database }: Engine, edit: FileEdit): Promise<void> {
  const faulty = (await loadPipelines(database)).filter(({ problem }) => problem).map(({ name }) => name)
  for (const { name, problem } of await loadPipelines(database, edit)) {
    if (problem && !faulty.includes(name))
      throw new TarnError(`Nothing was saved, because ${name} would have a fault: ${problem.message}`)
  }
  const written = new Map<string, string>()
  try {
    for (const [file, text] of edit.files) {
      const [target, old] = [
        await resolveInside(database.root, file),
        await readDefinitionFile(database.root, file),
      ]
      await replaceFile(target, text)
      written.set(target, old ?? '')
    }
  } catch (error) {
    await Promise.allSettled([...written].map(([target, old]) => replaceFile(target, old)))
    throw error
  }
}

function tablesOf(pipeline: Pipeline | undefined): TableNode[] {
  return pipeline?.nodes.filter((node) => node.kind === 'table') ?? []
}
