// Fills resources/python with the Python that converts notebooks and exports to Spark: Pyodide from
// node_modules, the wheels of requirements/runtime.txt, and a snapshot of both with resources/spark imported.
// A failure is only a warning, since the rest of Tarn needs none of it. With --require it is an error.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { gzipSync } from 'node:zlib'
import { readPackages, SNAPSHOT, startPython } from '../resources/sandbox/realm.cjs'
import { inCheckout } from './checkout.js'
import { fetchWheel, sha256 } from './fetch-wheel.js'

const RUNTIME = inCheckout('resources/python')
const PACKAGES = inCheckout('resources/spark')
const PYODIDE = [
  'pyodide.js',
  'pyodide.asm.mjs',
  'pyodide.asm.wasm',
  'pyodide-lock.json',
  'python_stdlib.zip',
]
const PIN = /^([\w-]+)==(\S+) --hash=sha256:([0-9a-f]{64})/gm
/** Compiling these takes seconds, which the snapshot saves at every start. */
const IMPORTS = `
import gc, logging, pathlib, random, uuid
import converter.__main__, exporter.__main__
gc.collect()
gc.freeze()`

async function prepare() {
  const pins = readFileSync(inCheckout('requirements/runtime.txt'), 'utf8')
  const pyodide = readFileSync(inCheckout('node_modules/pyodide/package.json'))
  const stamp = sha256(pins + IMPORTS + pyodide + readPackages(PACKAGES).digest)
  const ready = path.join(RUNTIME, 'ready')
  if (existsSync(ready) && readFileSync(ready, 'utf8') === stamp) return

  console.error('Preparing Python for notebooks and the Spark export…')
  const wheels = {}
  for (const [, project, version, checksum] of pins.matchAll(PIN)) {
    const file = `${project}-${version}-py3-none-any.whl`
    wheels[file] = await fetchWheel({ project, file, checksum }, RUNTIME)
  }
  rmSync(RUNTIME, { recursive: true, force: true })
  mkdirSync(RUNTIME)
  for (const name of PYODIDE) copyFileSync(inCheckout('node_modules/pyodide', name), path.join(RUNTIME, name))
  for (const [file, content] of Object.entries(wheels)) writeFileSync(path.join(RUNTIME, file), content)

  const python = await startPython({ runtime: RUNTIME, packages: PACKAGES, ask: () => '', forSnapshot: true })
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
