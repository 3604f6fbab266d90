import type { StagedFile } from '@shared/contract/import'
import type { Lakehouse } from '../lakehouse'
import { takenFolder } from './import-file'
import type { Staged } from './staged-files'

const MAX_NAME = 60

export async function describeStaged(lakehouse: Lakehouse, { id, file }: Staged): Promise<StagedFile> {
  const suggestedTable = await freeTableName(lakehouse, plainTableName(file.path))
  return { id, name: file.path, bytes: file.size, suggestedTable }
}

/** Numbered if the folder has the name already, or it is among `reserved`. */
export async function freeTableName(
  { root, catalog }: Lakehouse,
  plain: string,
  reserved: readonly string[] = [],
): Promise<string> {
  const isTaken = async (name: string): Promise<boolean> =>
    reserved.includes(name) ||
    Boolean((await takenFolder(root, name)) ?? (await catalog.find(name).catch(() => true)))
  let name = plain
  for (let copy = 2; await isTaken(name); copy++) name = `${plain}_${copy}`
  return name
}

export function plainTableName(fileName: string): string {
  const stem = fileName.replace(/(\.\w+)?(\.gz|\.zst)?$/i, '')
  const unaccented = stem.normalize('NFKD').replace(/\p{M}/gu, '')
  const words = unaccented.toLowerCase().match(/[a-z0-9]+/g) ?? ['imported']
  return words.join('_').replace(/^\d/, 'data_$&').slice(0, MAX_NAME)
}
