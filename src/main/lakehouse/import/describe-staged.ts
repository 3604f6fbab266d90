import type { StagedFile } from '@shared/contract/import'
import type { Lakehouse } from '../lakehouse'
import { takenFolder } from './import-file'
import type { Staged } from './staged-files'

const MAX_NAME = 60

export async function describeStaged(
  { root, catalog }: Lakehouse,
  { id, file }: Staged,
): Promise<StagedFile> {
  const plain = plainTableName(file.path)
  const isTaken = async (name: string): Promise<boolean> =>
    Boolean((await takenFolder(root, name)) ?? (await catalog.find(name).catch(() => true)))
  let suggestedTable = plain
  for (let copy = 2; await isTaken(suggestedTable); copy++) suggestedTable = `${plain}_${copy}`
  return { id, name: file.path, bytes: file.size, suggestedTable }
}

function plainTableName(fileName: string): string {
  const stem = fileName.replace(/(\.\w+)?(\.gz)?$/i, '')
  const unaccented = stem.normalize('NFKD').replace(/\p{M}/gu, '')
  const words = unaccented.toLowerCase().match(/[a-z0-9]+/g) ?? ['imported']
  return words.join('_').replace(/^\d/, 'data_$&').slice(0, MAX_NAME)
}
