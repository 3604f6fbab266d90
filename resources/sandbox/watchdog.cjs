// Ends the process when it passes a limit, or when the Tarn that started it is gone.
const { writeSync } = require('node:fs')
const { parentPort, workerData } = require('node:worker_threads')

const { megabytes, parent } = workerData

function end(line) {
  try {
    writeSync(1, `\n${line}\n`)
    // Electron drops what a process wrote just before it ended.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50)
  } finally {
    process.kill(process.pid, 'SIGKILL')
  }
}

function isParentAlive() {
  try {
    return process.kill(parent, 0)
  } catch (error) {
    return error.code !== 'ESRCH'
  }
}

setInterval(() => {
  if (process.memoryUsage.rss() > megabytes * 2 ** 20) end(JSON.stringify({ outOfMemory: true }))
  if (!isParentAlive()) end('')
}, 20)
parentPort.postMessage('watching')
