// Runs before anything is installed, so uses only what Node 20 has.
import { execFileSync, spawnSync } from 'node:child_process'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { packagedNode } from '../bin/packaged-node.js'

const root = fileURLToPath(new URL('..', import.meta.url))

export function inCheckout(...segments) {
  return path.join(root, ...segments)
}

/** Runs a program in the checkout and tells whether it succeeded. */
export function run([program, ...args], options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: 'inherit', ...options })
  if (error) console.error(`${program} could not be started: ${error.message}`)
  return status === 0
}

/** The command line of an installed tool, on the Node that the project pins. */
export function tool(packageName, ...args) {
  const folder = inCheckout('node_modules', packageName)
  const { bin } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'))
  return [pinnedNode(), path.join(folder, Object.values(bin)[0]), ...args]
}

/** The Python of an environment with these files of requirements/. */
export function pythonEnvironment(...names) {
  const args = [inCheckout('scripts/python-environment.js'), ...names]
  const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }
  return execFileSync(process.execPath, args, options).trim()
}

export function fail(message) {
  console.error(`error: ${message}`)
  process.exit(1)
}

/** Installs and builds, each only if what it depends on has changed. A package must not lack its Python. */
export function prepareCheckout({ forPackage = false } = {}) {
  if (isStale('node_modules/.installed', ['package-lock.json'])) install()
  const python = [pinnedNode(), inCheckout('scripts/python-runtime.js'), ...(forPackage ? ['--require'] : [])]
  if (!run(python, { env: { NODE_USE_ENV_PROXY: '1', ...process.env } }) && forPackage) process.exit(1)
  if (
    isStale('out/built', [
      'src',
      'docs',
      'README.md',
      'electron.vite.config.ts',
      'package.json',
      'package-lock.json',
    ])
  )
    build()
}

function install() {
  const npm = process.env.npm_execpath ?? fail('Run this through npm: npm start, or npm test.')
  const args = [
    npm,
    'install',
    // As part of `npm install --global` or `npm pack --dry-run`, this would inherit their flags.
    '--no-global',
    '--no-dry-run',
    '--no-save',
    // No dependency needs one, and better-sqlite3's would ask for Python and a compiler.
    '--ignore-scripts',
    '--include=dev',
    '--include=optional',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ]
  console.error('Installing dependencies…')
  if (!run([process.execPath, ...args])) fail('npm install failed.')
  // npm leaves out optional packages, such as the bundler's binary, that want a newer Node than its own.
  if (isHostTooOld() && !run([pinnedNode(), ...args])) fail('npm install failed.')
  writeFileSync(inCheckout('node_modules/.installed'), '')
}

function build() {
  console.error('Building…')
  if (!run(tool('electron-vite', 'build', '--logLevel', 'error'))) fail('The build failed.')
  writeFileSync(inCheckout('out/built'), '')
}

function isHostTooOld() {
  return Number.parseInt(process.versions.node) < 22
}

export function pinnedNode() {
  const packaged = packagedNode()
  if (packaged) return packaged
  if (isHostTooOld()) fail('npm has no newer Node for this platform. Install Node 24.')
  return process.execPath
}

function isStale(product, sources) {
  const made = statSync(inCheckout(product), { throwIfNoEntry: false })
  return !made || sources.some((source) => hasChangedSince(inCheckout(source), made.mtimeMs))
}

/** A folder's own time counts too: it moves when a file in it is deleted. */
function hasChangedSince(target, time) {
  const stats = statSync(target)
  if (stats.mtimeMs > time) return true
  return (
    stats.isDirectory() && readdirSync(target).some((name) => hasChangedSince(path.join(target, name), time))
  )
}
