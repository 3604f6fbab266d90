// Fills resources/python with the Python that converts notebooks and exports to Spark: Pyodide from
// node_modules, the wheels of requirements/runtime.txt, and a snapshot of both already started.
// A failure is only a warning, since the rest of Tarn needs none of it. With --require it is an error.
import { createHash } from 'node:crypto'
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { gzipSync } from 'node:zlib'
import { SNAPSHOT, startPython } from '../resources/sandbox/realm.cjs'
import { inCheckout } from './checkout.js'

const RUNTIME = inCheckout('resources/python')
const PYODIDE = [
  'pyodide.js',
  'pyodide.asm.mjs',
  'pyodide.asm.wasm',
  'pyodide-lock.json',
  'python_stdlib.zip',
]
const PIN = /^([\w-]+)==(\S+) --hash=sha256:([0-9a-f]{64})/gm
const DOWNLOAD_MS = 30_000
/** Compiling these takes seconds, which the snapshot saves at every start. */
const IMPORTS = `
import ast, dataclasses, datetime, decimal, inspect, json, logging, pathlib, uuid
import sqlglot.dialects.databricks, sqlglot.dialects.duckdb, sqlglot.optimizer.scope`

const sha256 = (content) => createHash('sha256').update(content).digest('hex')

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

async function wheel(project, file, checksum) {
  const folders = [RUNTIME, ...(process.env.PIP_FIND_LINKS?.split(/\s+/) ?? [])]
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

async function prepare() {
  const pins = readFileSync(inCheckout('requirements/runtime.txt'), 'utf8')
  const stamp = sha256(pins + IMPORTS + readFileSync(inCheckout('node_modules/pyodide/package.json')))
  const ready = path.join(RUNTIME, 'ready')
  if (existsSync(ready) && readFileSync(ready, 'utf8') === stamp) return

  console.error('Preparing Python for notebooks and the Spark export…')
  const files = {}
  for (const [, project, version, checksum] of pins.matchAll(PIN)) {
    const file = `${project}-${version}-py3-none-any.whl`
    files[`/wheels/${file}`] = await wheel(project, file, checksum)
  }
  rmSync(RUNTIME, { recursive: true, force: true })
  mkdirSync(RUNTIME)
  for (const name of PYODIDE) copyFileSync(inCheckout('node_modules/pyodide', name), path.join(RUNTIME, name))
  for (const [file, content] of Object.entries(files))
    writeFileSync(path.join(RUNTIME, path.basename(file)), content)

  const python = await startPython({ runtime: RUNTIME, files, ask: () => '', forSnapshot: true })
  const { failure } = JSON.parse(python.run(IMPORTS))
  if (failure) throw new Error(failure)
  writeFileSync(path.join(RUNTIME, SNAPSHOT), gzipSync(python.snapshot(), { level: 3 }))
  writeFileSync(ready, stamp)
}

await prepare().catch((error) => {
  const isRequired = process.argv.includes('--require')
  console.error(
    `${isRequired ? 'error' : 'warning'}: Notebooks and the Spark export are not set up: ${error.message}. ` +
      'Run npm run setup when the package index can be reached. PIP_INDEX_URL names another.',
  )
  if (isRequired) process.exitCode = 1
})
