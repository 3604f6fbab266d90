// Runs first in Python's realm. It gives Pyodide the few globals of a bare JavaScript shell.
/* global loadPyodide, _createPyodideModule */
;(function setUp(host) {
  'use strict'

  /** `host` and whatever it throws belong to Node's realm, so neither may leave this function. */
  function call(service, argument) {
    if (typeof argument !== 'string') throw new TypeError('Only text can be sent.')
    try {
      return host(service, argument)
    } catch {
      throw new Error('Tarn did not answer.')
    }
  }

  const offered = new Map()
  const files = new Map()
  let pyodide

  function characters(bytes) {
    let text = ''
    for (let at = 0; at < bytes.length; at += 8192)
      text += String.fromCharCode.apply(null, bytes.subarray(at, at + 8192))
    return text
  }

  Object.assign(globalThis, {
    // Pyodide knows a shell by these two.
    read: () => '',
    load: () => undefined,
    readbuffer: (name) => offered.get(name.split('/').pop()).buffer,
    performance: { now: () => call('now', '') },
    setTimeout: () => 0,
    clearTimeout: () => undefined,
    // In a shell, Emscripten gets random bytes from the command `head -cN /dev/urandom | base64`.
    os: { system: (_, [, command]) => call('random', /-c(\d+)/.exec(command)[1]) },
    TextEncoder: class {
      encode(text) {
        return Uint8Array.from(unescape(encodeURIComponent(text)), (character) => character.charCodeAt(0))
      }
      encodeInto(text, target) {
        const bytes = this.encode(text)
        target.set(bytes)
        return { read: text.length, written: bytes.length }
      }
    },
    TextDecoder: class {
      constructor(encoding) {
        this.isLatin1 = encoding === 'latin1'
      }
      decode(bytes) {
        return this.isLatin1 ? characters(bytes) : decodeURIComponent(escape(characters(bytes)))
      }
    },
  })

  async function start(lockFileContents, forSnapshot) {
    const snapshot = offered.get('snapshot')
    pyodide = await loadPyodide({
      indexURL: '/',
      lockFileContents,
      async createPyodideModule(settings) {
        const module = await _createPyodideModule(settings)
        // Pyodide does not grow its memory to the size of a snapshot.
        if (snapshot) module._malloc(snapshot.length)
        return module
      },
      _loadSnapshot: snapshot,
      _makeSnapshot: forSnapshot,
    })
    for (const [file, bytes] of files) {
      pyodide.FS.mkdirTree(file.slice(0, file.lastIndexOf('/')))
      pyodide.FS.writeFile(file, bytes, { canOwn: true })
    }
    offered.clear()
    if (forSnapshot) return
    const discard = { write: (bytes) => bytes.length }
    pyodide.setStdout(discard)
    pyodide.setStderr(discard)
    pyodide.registerJsModule('tarn_host', { ask: (question) => call('ask', question) })
  }

  return {
    allocate: (length) => new Uint8Array(length),
    offer: (name, bytes) => void offered.set(name, bytes),
    addFile: (file, bytes) => void files.set(file, bytes),
    start(lockFileContents, forSnapshot, done) {
      start(lockFileContents, forSnapshot).then(
        () => done(''),
        (error) => done(String(error.stack ?? error.message)),
      )
    },
    /** Gives JSON: the text that the code's last expression gave, or why there is none. */
    run(code) {
      try {
        return JSON.stringify({ result: String(pyodide.runPython(code)) })
      } catch (error) {
        return JSON.stringify({ failure: String(error.message) })
      }
    },
    snapshot: () => pyodide.makeMemorySnapshot(),
  }
})
