// The process that runs one piece of Python. Its argument is a folder that holds job.json.
//
// It writes one line of JSON to stdout for each question, and one for the outcome. The answer to the
// Nth question arrives as the file N in that folder, because Electron gives such a process no stdin.
const { existsSync, readFileSync, writeSync } = require('node:fs')
const path = require('node:path')
const { Worker } = require('node:worker_threads')
const { startPython } = require('./realm.cjs')

const folder = process.argv.at(-1)
const job = JSON.parse(readFileSync(path.join(folder, 'job.json'), 'utf8'))
let questions = 0

const LINGER_MS = 10_000

const pause = (ms = 2) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms)

function send(line) {
  const bytes = Buffer.from(`${line}\n`)
  for (let sent = 0; sent < bytes.length;) {
    try {
      sent += writeSync(1, bytes, sent)
    } catch (error) {
      if (error.code !== 'EAGAIN') throw error
      pause()
    }
  }
}

function ask(question) {
  send(JSON.stringify({ question }))
  const answer = path.join(folder, String(++questions))
  while (!existsSync(answer)) pause()
  return readFileSync(answer, 'utf8')
}

/** Should an object of this realm ever reach Python, such as an error, it must lead to no code and no hook. */
function harden() {
  for (const sample of [function () {}, async function () {}, function* () {}, async function* () {}]) {
    const prototype = Object.getPrototypeOf(sample)
    Object.freeze(Object.defineProperty(prototype, 'constructor', { value: undefined }))
  }
  for (const shared of [Object, Object.prototype, Array.prototype, Error, RangeError]) Object.freeze(shared)
}

async function main() {
  // Python holds the main thread, so the limits are kept from another.
  const watchdog = new Worker(path.join(__dirname, 'watchdog.cjs'), { workerData: job })
  await new Promise((resolve, reject) => watchdog.once('message', resolve).once('error', reject))
  process.permission?.drop?.('worker')
  const python = await startPython({ runtime: job.runtime, packages: job.packages, ask })
  harden()
  const outcome = python.run(job.code)
  send(typeof outcome === 'string' ? outcome : '')
}

main()
  .catch((error) => send(JSON.stringify({ failure: String(error.message) })))
  .finally(() => {
    // Electron drops what a process wrote just before it ended, so this waits for Tarn to end it. It blocks, so that
    // nothing that Python left waiting gets a turn.
    pause(LINGER_MS)
    process.exit()
  })
