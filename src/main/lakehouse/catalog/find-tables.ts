import path from 'node:path'
import type { TableFormat } from '@shared/contract/tables'
import { groupBy } from '../../system/group-by'
import type { ColumnPeek } from './column-peek'
import { commonStem, formatOf, isDated, isPartFile, isPartition, stemOf } from './file-names'
import { groupByName, setsByColumns } from './like-files'
import { foldersIn, type WalkedFolder } from './walk'

export interface FoundTable {
  /** Its name, unless another table has the same. */
  plainName: string
  format: TableFormat
  path: string
  /** Empty where the format keeps its own list. */
  files: string[]
  /** For a table of several files: the folder in which more of them could appear. */
  folder?: WalkedFolder
  /** Written as one table by Spark or its kin, so the files' names mean nothing. */
  isDataset?: boolean
  error?: string
}

/** Folders that hold tables, and whose name would say nothing about one. */
const CONTAINER = /^(\.|Files|Tables|bronze|silver|gold)$/i
const UNSUPPORTED = { iceberg: 'Apache Iceberg', hudi: 'Apache Hudi' }

/** The tables in and below a folder. `rootName` stands for the open folder. */
export async function findTables(
  folder: WalkedFolder,
  rootName: string,
  peek: ColumnPeek,
): Promise<FoundTable[]> {
  const name = folder.path === '.' ? rootName : path.posix.basename(folder.path)
  if (folder.table) {
    const error =
      folder.table === 'delta'
        ? undefined
        : `${UNSUPPORTED[folder.table]} tables are not supported. Write it as Delta or Parquet to read it here.`
    return [{ plainName: name, format: folder.table, path: folder.path, files: [], error }]
  }

  const slices = slicesOf(folder)
  const children = [folder, ...slices].flatMap(({ folders }) => folders).filter((child) => !isSlice(child))
  const byChild = await Promise.all(children.map((child) => findTables(child, rootName, peek)))
  const own = await groupFiles(folder, slices, peek)

  // A folder for each device or ticker is as much one table as a file for each.
  const soleTables = byChild.flatMap((tables) =>
    tables.length === 1 && folder.path !== 'Tables' ? tables : [],
  )
  const mergeable = [...own, ...soleTables].filter(
    ({ files, isDataset, error }) => files.length > 0 && !isDataset && !error,
  )
  const sets = await setsByColumns(mergeable, peek)
  const merged = new Set(sets.flat())
  const groups = [
    ...own.filter((group) => !merged.has(group)),
    ...sets.map((set): Group => ({ files: set.flatMap(({ files }) => files).sort() })),
  ]
  const others = byChild.flat().filter((table) => !merged.has(table))

  const isAlone = groups.length === 1 && !CONTAINER.test(path.posix.basename(folder.path))
  const unread = slices.find((slice) => slice.skipped)
  const tables = groups.map(({ files, isDataset }): FoundTable => {
    const [first = ''] = files
    const format = formatOf(first) ?? 'csv'
    const isOneFile = files.length === 1 && !isDataset && !(isAlone && commonStem(files) === '')
    if (isOneFile) return { plainName: stemOf(first), format, path: first, files }
    const plainName = isAlone || isDataset ? name : commonStem(files) || name
    const error = unread && `${unread.path} was not searched, because ${unread.skipped}.`
    return { plainName, format, path: folder.path, files, folder, isDataset, error }
  })
  return [...tables, ...others]
}

type Group = Pick<FoundTable, 'files' | 'isDataset' | 'error'>

async function groupFiles(folder: WalkedFolder, slices: WalkedFolder[], peek: ColumnPeek): Promise<Group[]> {
  const files = [folder, ...slices].flatMap((holder) => holder.files).filter(formatOf)
  const depth = folder.path === '.' ? 0 : folder.path.split('/').length
  const inDataset = (file: string): boolean =>
    isPartFile(file) || file.split('/').slice(depth, -1).some(isPartition)
  const datasets = groupBy(files.filter(inDataset), (file) => formatOf(file) ?? '')
  const loose = await groupByName(
    files.filter((file) => !inDataset(file)),
    peek,
  )
  return [
    ...datasets.map((group) => ({ files: group, isDataset: true })),
    ...loose.map((group) => ({ files: group })),
  ]
}

/** The partitions and dated folders below, whose files are the folder's own. */
function slicesOf(folder: WalkedFolder): WalkedFolder[] {
  return folder.folders.filter(isSlice).flatMap((slice) => [slice, ...slicesOf(slice)])
}

function isSlice(folder: WalkedFolder): boolean {
  return (isPartition(folder.path) || isDated(folder.path)) && !foldersIn(folder).some(({ table }) => table)
}
