import { type Pipeline, type PipelineNode, tableKey } from './definition/pipeline'
import type { Engine } from './engine'
import { nameWhenWritten, ownerOf } from './owned-table'
import { readOwners } from './owners'

/** A warning for each input of `node` that a pipeline once built, and that none of `pipelines` builds now. */
export async function abandonedInputWarnings(
  { database, findTable }: Engine,
  pipelines: readonly Pipeline[],
  node: PipelineNode,
): Promise<string[]> {
  const declared = new Set(pipelines.flatMap(({ nodes }) => nodes.map(({ name }) => tableKey(name))))
  const warnings: string[] = []
  for (const key of node.inputs.filter((input) => !declared.has(input))) {
    // An input that cannot be read fails the step, which says more than a warning could.
    const input = await findTable(key).catch(() => null)
    const snapshot = input?.snapshot
    // A copy that someone keeps under another name is meant to stay as it is.
    if (!input || !snapshot || tableKey(nameWhenWritten(snapshot) ?? key) !== key) continue
    const owner = (await readOwners(database.root)).of(input.name, ownerOf(snapshot))
    if (owner !== null)
      warnings.push(
        describe(
          input.name,
          owner,
          pipelines.find(({ name }) => name === owner),
        ),
      )
  }
  return warnings
}

function describe(table: string, owner: string, pipeline: Pipeline | undefined): string {
  if (pipeline?.problem)
    return `Its input ${table} is not being updated, because the pipeline ${owner} is invalid.`
  const cause = pipeline ? `the pipeline ${owner} no longer declares it` : `its pipeline ${owner} is gone`
  return `Nothing builds its input ${table} any more: ${cause}. If the table was renamed, read it by its new name.`
}
