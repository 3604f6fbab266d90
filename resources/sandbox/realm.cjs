// Starts Pyodide in a JavaScript realm of its own, which has no `process`, `require` or `fetch`.
//
// Python can reach every JavaScript object of the realm that it runs in, so the boundary is this:
// nothing of Node's is reachable from that realm, and only strings and numbers cross it.
const { createHash, randomBytes } = require('node:crypto')
const { readdirSync, readFileSync } = require('node:fs')
const path = require('node:path')
const vm = require('node:vm')
const { gunzipSync } = require('node:zlib')

const SNAPSHOT = 'snapshot.gz'
/** A snapshot holds calls that need WebAssembly's garbage collection, which came with V8 12. */
const FITS_SNAPSHOT = Number.parseInt(process.versions.v8) >= 12
const FIND_WHEELS = 'import glob, sys; sys.path += glob.glob("/wheels/*.whl")'
/** A snapshot holds Tarn's packages as set-up found them. After an edit, they are imported afresh. */
const findPackages = (digest) => `
import importlib, sys
if getattr(sys, "tarn_digest", None) != "${digest}":
    sys.tarn_digest, sys.dont_write_bytecode = "${digest}", True
    sys.path.append("/tarn")
    for name, module in list(sys.modules.items()):
        if str(getattr(module, "__file__", "")).startswith("/tarn/"):
            del sys.modules[name]
    importlib.invalidate_caches()`

/** The Python files and wheels below `source`, by their path below `target`. */
function filesBelow(source, target) {
  return readdirSync(source, { withFileTypes: true }).flatMap((entry) => {
    const [from, to] = [path.join(source, entry.name), `${target}/${entry.name}`]
    if (entry.isDirectory()) return filesBelow(from, to)
    return /\.(py|whl)$/.test(entry.name) ? [[to, readFileSync(from)]] : []
  })
}

/** What Python's own file system holds of the folder of Tarn's packages, and a digest of that. */
function readPackages(folder) {
  const files = filesBelow(folder, '/tarn').sort(([a], [b]) => (a < b ? -1 : 1))
  const hash = createHash('sha256')
  for (const [file, bytes] of files) hash.update(`${file}\0${bytes.length}\0`).update(bytes)
  return { files, digest: hash.digest('hex') }
}

/** Into one buffer, whose size gzip gives in its last bytes. Joining small ones takes twice as long. */
const unpacked = (bytes) => gunzipSync(bytes, { chunkSize: bytes.readUInt32LE(bytes.length - 4) + 1 })

/**
 * @param {object} options
 * @param {string} options.runtime The folder that set-up filled with Pyodide and the wheels.
 * @param {string} options.packages The folder of the packages that Python can import besides.
 * @param {(question: string) => string} options.ask Answers `tarn_host.ask`.
 * @param {boolean} [options.forSnapshot] Starts afresh, in a way that lets the memory be saved.
 * @returns {Promise<{ run(code: string): string, snapshot(): Uint8Array }>}
 */
async function startPython({ runtime, packages, ask, forSnapshot = false }) {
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
  if (restores) inside.offer('snapshot', copy(unpacked(read(SNAPSHOT))))
  const { files, digest } = readPackages(packages)
  for (const [file, bytes] of [...filesBelow(runtime, '/wheels'), ...files]) inside.addFile(file, copy(bytes))
  for (const name of ['pyodide.js', 'pyodide.asm.mjs']) evaluate(asScript(read(name).toString()), name)

  await new Promise((resolve, reject) => {
    inside.start(read('pyodide-lock.json').toString(), forSnapshot, (failure) =>
      failure ? reject(new Error(failure)) : resolve(),
    )
  })
  if (!restores) inside.run(FIND_WHEELS)
  inside.run(findPackages(digest))
  return { run: (code) => inside.run(code), snapshot: () => inside.snapshot() }
}

/** A failed `import()` would hand the realm an error of Node's, so none is left in the code. */
function asScript(code) {
  return code
    .replaceAll('import.meta.url', '""')
    .replace(/\bimport\(/g, 'Promise.reject(')
    .replace(/export default \w+;\s*$/, '')
}

module.exports = { SNAPSHOT, readPackages, startPython }
