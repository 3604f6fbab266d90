#!/usr/bin/env node
import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import module from 'node:module'
import { constants } from 'node:os'
import { fileURLToPath } from 'node:url'
import { packagedNode } from './packaged-node.js'

/** The SQLite module is built for this Node-API, and crashes a Node that lacks it. */
const NODE_API = 10

const require = module.createRequire(import.meta.url)
const program = fileURLToPath(new URL('../out/main/cli.cjs', import.meta.url))

function fail(message) {
  console.error(`error: ${message}`)
  process.exit(1)
}

function runOn(node) {
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], { stdio: 'inherit' })
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    // On Windows the console tells the child itself, and `kill` would end it without warning.
    process.on(signal, () => process.platform === 'win32' || child.kill(signal))
  }
  child.on('error', (error) => fail(`${node} could not be started: ${error.message}`))
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]))
}

if (!existsSync(program)) fail('Tarn has not been built. Run npm start, or npm run build.')

if (Number(process.versions.napi) >= NODE_API) {
  module.enableCompileCache?.()
  require(program)
} else {
  const node = packagedNode()
  if (!node || node === process.execPath) {
    fail(
      `Node ${process.versions.node} is too old. Install Node 24, or install Tarn with its optional dependencies.`,
    )
  }
  runOn(node)
}
