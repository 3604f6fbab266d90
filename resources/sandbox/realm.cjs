// Starts Pyodide in a JavaScript realm of its own, which has no `process`, `require` or `fetch`.
//
// Python can reach every JavaScript object of the realm that it runs in, so the boundary is this:
// nothing of Node's is reachable from that realm, and only strings and numbers cross it.
const { randomBytes } = require('node:crypto')
const { readFileSync } = require('node:fs')
const path = require('node:path')
const vm = require('node:vm')
const { gunzipSync } = require('node:zlib')

const SNAPSHOT = 'snapshot.gz'
/** A snapshot holds calls that need WebAssembly's garbage collection, which came with V8 12. */
const FITS_SNAPSHOT = Number.parseInt(process.versions.v8) >= 12
const FIND_WHEELS = 'import glob, sys; sys.path += glob.glob("/wheels/*.whl")'
const FIND_PACKAGES = 'import sys; sys.path.append("/tarn"); sys.dont_write_bytecode = True'

/**
 * @param {object} options
 * @param {string} options.runtime The folder that set-up filled with Pyodide and the wheels.
 * @param {Record<string, Buffer>} options.files What Python's own file system holds, by path.
 * @param {(question: string) => string} options.ask Answers `tarn_host.ask`.
 * @param {boolean} [options.forSnapshot] Starts afresh, in a way that lets the memory be saved.
 * @returns {Promise<{ run(code: string): string, snapshot(): Uint8Array }>}
 */
async function startPython({ runtime, files, ask, forSnapshot = false }) {
  const context = vm.createContext(Object.create(null), { codeGeneration: { strings: false, wasm: true } })
  const evaluate = (code, filename) => vm.runInContext(code, context, { filename })
  const read = (name) => readFileSync(path.join(runtime, name))
  const services = {
    ask,
    now: () => performance.now(),
    random: (length) => randomBytes(Math.min(Number(length), 65536)).toString('base64'),
  }
  const inside = evaluate(readFileSync(path.join(__dirname, 'inside.js'), 'utf8'))((name, argument) =>
    services[name](argument),
  )
  const copy = (bytes) => {
    const own = inside.allocate(bytes.length)
    own.set(bytes)
    return own
  }

  for (const name of ['pyodide.asm.wasm', 'python_stdlib.zip']) inside.offer(name, copy(read(name)))
  const restores = FITS_SNAPSHOT && !forSnapshot
  if (restores) inside.offer('snapshot', copy(gunzipSync(read(SNAPSHOT))))
  for (const [file, bytes] of Object.entries(files)) inside.addFile(file, copy(bytes))
  for (const name of ['pyodide.js', 'pyodide.asm.mjs']) evaluate(asScript(read(name).toString()), name)

  await new Promise((resolve, reject) => {
    inside.start(read('pyodide-lock.json').toString(), forSnapshot, (failure) =>
      failure ? reject(new Error(failure)) : resolve(),
    )
  })
  if (!restores) inside.run(FIND_WHEELS)
  if (!forSnapshot) inside.run(FIND_PACKAGES)
  return { run: (code) => inside.run(code), snapshot: () => inside.snapshot() }
}

/** A failed `import()` would hand the realm an error of Node's, so none is left in the code. */
function asScript(code) {
  return code
    .replaceAll('import.meta.url', '""')
    .replace(/\bimport\(/g, 'Promise.reject(')
    .replace(/export default \w+;\s*$/, '')
}

module.exports = { SNAPSHOT, startPython }
