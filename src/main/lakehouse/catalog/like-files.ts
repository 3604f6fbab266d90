import { groupBy } from '../../system/group-by'
import type { ColumnPeek } from './column-peek'
import { formatOf, isPartFile, shapeOf } from './file-names'

/** So many files with one shape of name are taken as alike without a look inside. */
const MANY_BY_NAME = 20
/** Fewer files that only share their columns, such as train and test, are tables of their own. */
const MANY_BY_COLUMNS = 10

/** Puts together the files whose names differ only in numbers, unless their columns show them to be unlike. */
export async function groupByName(files: readonly string[], peek: ColumnPeek): Promise<string[][]> {
  const families = groupBy(files, (file) => `${formatOf(file)} ${isPartFile(file) ? '/' : shapeOf(file)}`)
  const groups = families.map(async (family) =>
    family.length === 1 || family.length >= MANY_BY_NAME || family.every(isPartFile)
      ? [family]
      : splitByColumns(family, peek),
  )
  return (await Promise.all(groups)).flat()
}

/** The large sets of groups that have exactly the same columns. */
export async function setsByColumns<Group extends { files: string[] }>(
  groups: readonly Group[],
  peek: ColumnPeek,
): Promise<Group[][]> {
  if (groups.length < MANY_BY_COLUMNS) return []
  const keys = await Promise.all(
    groups.map(async ({ files: [file = ''] }) => {
      const columns = await peek(file)
      return columns ? JSON.stringify([formatOf(file), columns]) : file
    }),
  )
  return groupBy(groups, (_, index) => keys[index] ?? '').filter((set) => set.length >= MANY_BY_COLUMNS)
}

/** An unreadable file stays with its namesakes, so that their table fails by its name rather than lack its rows. */
async function splitByColumns(family: string[], peek: ColumnPeek): Promise<string[][]> {
  const columnsOf = await Promise.all(family.map(peek))
  const groups: { columns: string[] | null; files: string[] }[] = []
  for (const [index, file] of family.entries()) {
    const columns = columnsOf[index] ?? null
    const like = groups.find((group) => !group.columns || !columns || overlap(group.columns, columns))
    if (like) {
      like.files.push(file)
      like.columns ??= columns
    } else groups.push({ columns, files: [file] })
  }
  return groups.map(({ files }) => files)
}

function overlap(a: string[], b: string[]): boolean {
  return a.filter((name) => b.includes(name)).length > Math.min(a.length, b.length) / 2
}
