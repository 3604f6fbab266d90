import { readdir } from 'node:fs/promises'
import path from 'node:path'
import { orIfMissing } from '../system/files'
import { portablePath, resolveInside } from '../system/paths'
import { findings, SET_ASIDE_PREFIX } from './damage'
import { HISTORY_FILE } from './migrations'

/** Why runs may be missing: damage that a read has met, and the files that were set aside. Writes nothing. */
export async function historyNotices(root: string): Promise<string[]> {
  const file = await resolveInside(root, HISTORY_FILE)
  const folder = path.dirname(file)
  const notices = (await orIfMissing(readdir(folder), []))
    .filter((name) => name.startsWith(SET_ASIDE_PREFIX))
    .map((name) => portablePath(root, path.join(folder, name)))
    .map(
      (aside) =>
        `A damaged job history was set aside in ${aside}, and a new one begun. The tables are not affected. Remove that folder to clear this message.`,
    )
  if (findings.get(file) !== 'damaged') return notices
  return [
    `The job history in ${HISTORY_FILE} is damaged. The tables are not affected. The next run sets it aside and begins a new one.`,
    ...notices,
  ]
}
