import path from 'node:path'
import { readdir } from 'node:fs/promises'
import { isDataFile, isIgnored } from '@shared/data-names'
import { TarnError } from '@shared/errors'
import { errorCode } from '../../system/files'

/** The data files below a folder. Links to folders are not followed, as one may lead back up. */
export async function listFolder(
  absolute: string,
  folder = path.basename(absolute),
): Promise<{ path: string; folder: string }[]> {
  const entries = await readdir(absolute, { withFileTypes: true }).catch((cause: unknown) => {
    throw new TarnError(`The folder ${absolute} cannot be read (${errorCode(cause)}).`, {}, { cause })
  })
  const found = await Promise.all(
    entries
      .filter(({ name }) => !isIgnored(name))
      .map(async (entry) => {
        const child = path.join(absolute, entry.name)
        if (entry.isDirectory()) return listFolder(child, `${folder}/${entry.name}`)
        return isDataFile(entry.name) ? [{ path: child, folder }] : []
      }),
  )
  return found.flat()
}
