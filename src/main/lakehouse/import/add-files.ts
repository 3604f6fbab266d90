import pLimit from 'p-limit'
import type { AddedFiles, Addition, Placement } from '@shared/contract/import'
import { TarnError } from '@shared/errors'
import { loadPipelines } from '../../pipelines/definition/load-pipelines'
import { type SourceNode, tableKey } from '../../pipelines/definition/pipeline'
import { move, remove } from '../../system/files'
import type { Lakehouse } from '../lakehouse'
import { fitOf, headersOf } from './file-headers'
import { copyHidden, explainRefusal, type Placed, placeFiles } from './place-files'

/** A path that is found free stays so until its file is there. */
const oneAtATime = pLimit(1)

export async function listSources({ database }: Lakehouse): Promise<SourceNode[]> {
  return (await loadPipelines(database)).flatMap(({ nodes }) =>
    nodes.filter((node) => node.kind === 'source'),
  )
}

async function requireSource(lakehouse: Lakehouse, name: string): Promise<SourceNode> {
  const source = (await listSources(lakehouse)).find((other) => tableKey(other.name) === tableKey(name))
  if (source) return source
  throw new TarnError(`No pipeline loads ${name} from files.`, { hint: 'Import them as a new table.' })
}

export async function previewAddition(
  lakehouse: Lakehouse,
  addition: Addition,
  signal: AbortSignal,
): Promise<Placement[]> {
  const source = await requireSource(lakehouse, addition.source)
  const placements: Placement[] = []
  for (const { id, file, state, other, free } of await placeFiles(
    lakehouse,
    source.spec,
    addition.files,
    signal,
  )) {
    const headers = await headersOf(lakehouse.database, file, source)
    placements.push({
      id,
      state,
      other,
      free,
      missing: headers.length > 0 ? fitOf(source, headers).missing : [],
    })
  }
  return placements
}

/** Copies files to where a source looks. None comes into view until all have been copied. */
export function addFiles(lakehouse: Lakehouse, addition: Addition, signal: AbortSignal): Promise<AddedFiles> {
  return oneAtATime(async () => {
    const source = await requireSource(lakehouse, addition.source)
    const placed = await placeFiles(lakehouse, source.spec, addition.files, signal)
    const targets = placed.map((each) => ({ each, to: targetOf(each) }))
    const copies: [hidden: string, target: string][] = []
    try {
      for (const { each, to } of targets) {
        signal.throwIfAborted()
        if (to) copies.push(await copyHidden(lakehouse.root, each, to))
      }
      for (const [hidden, target] of copies) await move(hidden, target)
    } catch (error) {
      await Promise.allSettled(copies.map(([hidden]) => remove(hidden)))
      explainRefusal(error)
    } finally {
      lakehouse.engine.emit({ type: 'pipelines-changed' })
    }
    return {
      added: targets.flatMap(({ to }) => to ?? []),
      skipped: targets.flatMap(({ each, to }) => (to ? [] : each.file.path)),
    }
  })
}

/** Null for a file that is skipped. */
function targetOf({ state, choice, free, other, file }: Placed): string | null {
  if (choice === 'skip') return null
  if (state === 'new' || (choice === 'keep-both' && free)) return free
  if (state === 'copy') return null
  if (choice === 'replace') return other
  throw new TarnError(`${other} is there already, and differs from this ${file.path}.`, {
    code: 'conflict',
    hint: 'Choose whether to replace it or to keep both.',
  })
}
