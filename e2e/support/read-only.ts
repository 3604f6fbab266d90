import { createHash } from 'node:crypto'
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs'
import path from 'node:path'

const entriesOf = (folder: string) => ['.', ...readdirSync(folder, { recursive: true, encoding: 'utf8' })]

export function setWritable(folder: string, writable: boolean) {
  for (const entry of entriesOf(folder)) {
    const file = path.join(folder, entry)
    chmodSync(file, (statSync(file).isDirectory() ? 0o555 : 0o444) | (writable ? 0o200 : 0))
  }
}

/** Every name, with its bytes and time. A folder's time also betrays a file that came and went. */
export function fingerprint(folder: string) {
  return Object.fromEntries(
    entriesOf(folder).map((entry) => {
      const file = path.join(folder, entry)
      const stats = statSync(file)
      const hash = stats.isFile() && createHash('sha256').update(readFileSync(file)).digest('hex')
      return [entry, { hash, modified: stats.mtimeMs }]
    }),
  )
}
