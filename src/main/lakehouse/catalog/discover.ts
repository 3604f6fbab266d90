import { stat } from 'node:fs/promises'
import path from 'node:path'
import type { Layer, TableSummary } from '@shared/contract/tables'
import { plural } from '@shared/plural'
import type { DeltaStore } from '../../delta/delta-store'
import { pipelineNames } from '../../pipelines/definition/load-pipelines'
import { pipelineFile, tableKey } from '../../pipelines/definition/pipeline'
import { readPipelineYaml } from '../../pipelines/definition/pipeline-files'
import { ownerOf, tablePath } from '../../pipelines/owned-table'
import { orIfMissing } from '../../system/files'
import type { ColumnPeek } from './column-peek'
import { findTables, type FoundTable } from './find-tables'
import { groupBy } from '../../system/group-by'
import { layerByName, nameTables } from './table-names'
import { foldersIn, walk, type WalkedFolder } from './walk'

export interface Entry extends FoundTable, Pick<TableSummary, 'name' | 'layer' | 'raw'> {
  /** Whether a pipeline builds it. */
  isOwned: boolean
}

export interface Discovery {
  /** By table key, in the order in which they are listed. */
  entries: Map<string, Entry>
  folders: WalkedFolder[]
  /** What the search left out. */
  notices: string[]
}

const LAYER_ORDER = ['bronze', 'silver', 'gold', 'other']

/** Searches the open folder for tables, and names them. It reads no rows. */
export async function discover(root: string, delta: DeltaStore, peek: ColumnPeek): Promise<Discovery> {
  const rootName = path.basename(root) || 'root'
  const [tree, declared] = await Promise.all([walk(root), declaredLayers(root)])
  const tables = await findTables(tree, rootName, peek)
  const isStored = (table: FoundTable): boolean =>
    table.format === 'delta' && table.path === tablePath(table.plainName)

  // A table keeps its name while its pipeline is broken or gone, so where names clash the log is asked too.
  const clashing = groupBy(tables, ({ plainName }) => tableKey(plainName)).filter((same) => same.length > 1)
  const owned = new Set(tables.filter((table) => isStored(table) && declared.has(tableKey(table.plainName))))
  for (const table of clashing.flat().filter(isStored)) {
    const snapshot = await delta.latest(table.path).catch(() => null)
    if (snapshot && ownerOf(snapshot)) owned.add(table)
  }

  const isLakehouse = declared.size > 0 || tree.folders.some((folder) => folder.path === 'Tables')
  const names = nameTables(tables, new Set(declared.keys()), (table) => owned.has(table))
  const entries = [...names].map(([table, name]): Entry => {
    const raw = isLakehouse && table.files.length > 0 && /^Files(\/|$)/.test(table.path)
    const layer = declared.get(tableKey(name)) ?? (raw ? 'other' : layerByName(table, rootName))
    return { ...table, name, layer, raw, isOwned: owned.has(table) }
  })
  const rank = ({ layer, raw }: Entry): number => LAYER_ORDER.indexOf(layer) + Number(raw)
  entries.sort((a, b) => rank(a) - rank(b) || (tableKey(a.name) < tableKey(b.name) ? -1 : 1))
  const folders = foldersIn(tree)
  return {
    entries: new Map(entries.map((entry) => [tableKey(entry.name), entry])),
    folders,
    notices: describeSkipped(folders),
  }
}

/** Whether the table still has the files that were found, judged without another search. */
export async function isCurrent(root: string, { path: location, folder }: Entry): Promise<boolean> {
  const modifiedAt = async (target: string): Promise<number | null> =>
    (await orIfMissing(stat(path.join(root, target)), null))?.mtimeMs ?? null
  if (!folder) return (await modifiedAt(location)) !== null
  const unchanged = foldersIn(folder)
    .filter(({ table, skipped }) => !table && !skipped)
    .map(async (inner) => (await modifiedAt(inner.path)) === inner.modified)
  return (await Promise.all(unchanged)).every(Boolean)
}

/** Read from the YAML alone, so that a mistake in a pipeline's SQL moves none of its tables. */
async function declaredLayers(root: string): Promise<Map<string, Layer>> {
  const layers = new Map<string, Layer>()
  for (const pipeline of await pipelineNames(root)) {
    const { spec } = await readPipelineYaml(root, pipelineFile(pipeline)).catch(() => ({ spec: null }))
    for (const name of Object.keys(spec?.sources ?? {})) layers.set(tableKey(name), 'bronze')
    for (const [name, { layer }] of Object.entries(spec?.tables ?? {})) layers.set(tableKey(name), layer)
  }
  return layers
}

function describeSkipped(folders: WalkedFolder[]): string[] {
  const skipped = folders.filter((folder) => folder.skipped)
  return groupBy(skipped, (folder) => folder.skipped ?? '').map(([first, ...rest]) => {
    const others = rest.length > 0 ? ` The same goes for ${plural(rest.length, 'other')}.` : ''
    return `${first?.path} was not searched, because ${first?.skipped}.${others}`
  })
}
