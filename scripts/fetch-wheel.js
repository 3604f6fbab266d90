// Fetches one pinned wheel, with no Python and no pip.
import { createHash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import os from 'node:os'
import path from 'node:path'

const DOWNLOAD_MS = 20_000

export const sha256 = (content) => createHash('sha256').update(content).digest('hex')

/** The index that pip or uv would use on this machine. */
function packageIndex() {
  const { env } = process
  const home = os.homedir()
  const files = [
    env.PIP_CONFIG_FILE,
    path.join(env.XDG_CONFIG_HOME ?? path.join(home, '.config'), 'pip/pip.conf'),
    path.join(home, 'Library/Application Support/pip/pip.conf'),
    path.join(home, '.pip/pip.conf'),
    ...[env.APPDATA, env.ProgramData].map((folder) => folder && path.join(folder, 'pip/pip.ini')),
    '/etc/pip.conf',
  ]
  const configured = files
    .filter((file) => file && existsSync(file))
    .map((file) => /^index[-_]url\s*[=:]\s*(\S+)/m.exec(readFileSync(file, 'utf8'))?.[1])
  const named = [env.PIP_INDEX_URL, env.UV_DEFAULT_INDEX, env.UV_INDEX_URL, ...configured]
  return new URL((named.find(Boolean) ?? 'https://pypi.org/simple').replace(/\/*$/, '/'))
}

/** The index's user name and password go to the index alone, and never into a message. */
async function get(address, index) {
  const url = Object.assign(new URL(address), { username: '', password: '' })
  const login = Buffer.from(decodeURIComponent(`${index.username}:${index.password}`)).toString('base64')
  const headers = index.username && url.origin === index.origin ? { authorization: `Basic ${login}` } : {}
  const response = await fetch(url, { headers, signal: AbortSignal.timeout(DOWNLOAD_MS) }).catch((error) => {
    throw new Error(`${url.host} is out of reach (${error.cause?.code ?? error.message})`)
  })
  if (!response.ok) throw new Error(`${url.host} answered with status ${response.status}`)
  return response
}

/** A copy in `cache` or in pip's find-links serves, if it has the hash. */
export async function fetchWheel({ project, file, checksum }, cache) {
  const folders = [cache, ...(process.env.PIP_FIND_LINKS?.split(/\s+/) ?? [])]
  const copies = folders.map((folder) => path.join(folder, file)).filter(existsSync)
  const local = copies.map((copy) => readFileSync(copy)).find((content) => sha256(content) === checksum)
  if (local) return local

  const index = packageIndex()
  const page = await get(new URL(`${project}/`, index), index)
  const links = [...(await page.text()).matchAll(/href="([^"]+)"/g)].map(([, link]) => link)
  const link = links.find((each) => each.includes(file))?.replaceAll('&amp;', '&')
  if (!link) throw new Error(`${index.host} does not list ${file}`)
  const content = Buffer.from(await (await get(new URL(link, page.url), index)).arrayBuffer())
  if (sha256(content) !== checksum) throw new Error(`${file} does not have the SHA-256 that is pinned for it`)
  return content
}
