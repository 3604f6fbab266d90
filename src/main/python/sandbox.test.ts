import { once } from 'node:events'
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import path from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { temporaryFolder } from '../testing/fixtures'
import { type PythonJob, runPython } from './sandbox'

const resources = path.resolve('resources')
const run = (code: string, job: Partial<PythonJob> = {}, signal = new AbortController().signal) =>
  runPython({ resources }, { code, ...job }, signal)

/** Tries each Python expression, and gives what it came to or the name of its error. */
async function attempts(expressions: string[]): Promise<string[]> {
  const code = `
import js, json, os, pyodide_js, socket, subprocess, tarn_host, urllib.request
def attempt(text):
    try:
        return repr(eval(text))
    except BaseException as error:
        return "refused: " + type(error).__name__
json.dumps([attempt(text) for text in ${JSON.stringify(expressions)}])`
  return JSON.parse(await run(code))
}

describe('the Python sandbox', () => {
  it('runs code with sqlglot, and passes on its questions', async () => {
    const code = `import sqlglot, tarn_host\ntarn_host.ask("é😀") + sqlglot.transpile("select 1")[0]`
    expect(await run(code, { answer: async (question) => `${question}ß ` })).toBe('é😀ß SELECT 1')
  })

  it("reaches no file, variable, program or server of the user's", async () => {
    const folder = temporaryFolder()
    const [secret, made] = ['secret.txt', 'made.txt'].map((name) => JSON.stringify(path.join(folder, name)))
    writeFileSync(path.join(folder, 'secret.txt'), 'hidden words')
    vi.stubEnv('TARN_TEST_SECRET', 'hidden words')
    let connections = 0
    const server = createServer((socket) => void (connections++, socket.destroy())).listen(0, '127.0.0.1')
    await once(server, 'listening')
    const { port } = server.address() as AddressInfo

    const results = await attempts([
      `open(${secret}).read()`,
      `open(${made}, "w").write("x")`,
      `os.remove(${secret})`,
      `pyodide_js.mountNodeFS("/host", ${JSON.stringify(folder)})`,
      `os.environ["TARN_TEST_SECRET"]`,
      `subprocess.run(["touch", ${made}])`,
      `1 / (os.system("touch " + ${made}) == 0)`,
      `socket.create_connection(("127.0.0.1", ${port}), 1).send(b"x")`,
      `urllib.request.urlopen("http://127.0.0.1:${port}/", timeout=1)`,
      `js.fetch("http://127.0.0.1:${port}/")`,
      `js.WebSocket.new("ws://127.0.0.1:${port}/")`,
      'js.process',
      'js.require',
      'js.eval("1")',
      'js.constructor.constructor("return process")()',
      'tarn_host.ask.constructor("return process")()',
    ])
    server.close()

    for (const result of results) expect(result).toMatch(/^refused/)
    expect(connections).toBe(0)
    expect(readdirSync(folder)).toEqual(['secret.txt'])
    expect(readFileSync(path.join(folder, 'secret.txt'), 'utf8')).toBe('hidden words')
  })

  it('stops code that runs too long', async () => {
    await expect(run('while True: pass', { seconds: 2 })).rejects.toThrow('stopped after 2 seconds')
  })

  it.each([
    ['in Python', 'held = [b"x" * 2**24 for _ in range(60)]'],
    ['in files', 'for n in range(60): open(f"/tmp/{n}", "wb").write(b"x" * 2**24)'],
  ])('stops code that takes too much memory %s', async (_, code) => {
    await expect(run(code, { megabytes: 500 })).rejects.toThrow('stopped at 500 MB')
  })

  it('stops when it is cancelled', async () => {
    const stop = new AbortController()
    const answer = async () => (stop.abort(), '')
    const running = run('import tarn_host\ntarn_host.ask("")\nwhile True: pass', { answer }, stop.signal)
    await expect(running).rejects.toMatchObject({ name: 'AbortError' })
  })

  it("imports a package afresh once it differs from the snapshot's", async () => {
    const edited = temporaryFolder({ 'spark/converter/__init__.py': 'is_edited = True' })
    for (const name of ['python', 'sandbox'])
      cpSync(path.join(resources, name), path.join(edited, name), { recursive: true })
    const code = 'import converter\nconverter.is_edited'
    expect(await runPython({ resources: edited }, { code }, new AbortController().signal)).toBe('true')
  })

  it('says what to do when set-up has not fetched Python', async () => {
    const running = runPython({ resources: temporaryFolder() }, { code: '1' }, new AbortController().signal)
    await expect(running).rejects.toMatchObject({
      details: { hint: expect.stringContaining('npm run setup') },
    })
  })
})
