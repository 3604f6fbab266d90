import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { version } from '../../../package.json'
import { startTarn, tarn } from '../testing/command'
import { temporaryFolder, writeFiles } from '../testing/fixtures'

const TICKS =
  'id,price,timestamp\nA,1.5,2024-03-01 09:30:00\nA,2.5,2024-03-01 09:30:30\nA,2,2024-03-01 09:31:00\n'
const hasSignals = process.platform !== 'win32'

async function stocksFolder(...options: string[]) {
  const folder = path.join(temporaryFolder(), 'new lake')
  expect(await tarn('add', folder, 'stocks', ...options)).toMatchObject({ code: 0, stderr: '' })
  writeFiles(folder, { 'Files/raw/stocks/ticks.csv': TICKS })
  return folder
}

describe('usage', () => {
  it('prints its version and help on stdout', async () => {
    expect(await tarn('--version')).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' })
    expect(await tarn('run', '--help')).toMatchObject({ code: 0, stdout: expect.stringContaining('--full') })
  })

  it.each([
    [['tabels'], 'not a command or a folder'],
    [['tables'], 'missing required argument'],
    [['tables', ''], 'Name a folder'],
    [['tables', '.', 'more'], 'too many arguments'],
    [['serve', '--port', '8o'], 'from 0 to 65535'],
    [['add', '.', 'stocks', '--set', 'oops'], 'NAME=VALUE'],
    [['query', '.', 'SELECT 1', '--format', 'xml'], 'table, csv, json'],
    [['query', '.', 'SELECT 1', '--out', 'a.txt'], '.csv, .json, .parquet'],
  ])('exits with 2 for %j', async (args, message) => {
    expect(await tarn(...args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) })
  })

  it('names a missing folder without passing its control characters to the terminal', async () => {
    const { code, stderr } = await tarn('tables', path.join(temporaryFolder(), 'gone\x1b[2J'))
    expect(code).toBe(1)
    expect(stderr).toContain('gone\\u001b[2J')
  })
})

describe('erase', () => {
  it('lists the tables, and drops them only with --yes', async () => {
    const folder = await stocksFolder('--map', 'symbol=id')
    await tarn('run', folder)
    const unasked = await tarn('erase', folder, 'stocks')
    expect(unasked).toMatchObject({ code: 2, stderr: expect.stringContaining('--yes') })
    expect(unasked.stdout).toMatch(/raw_stock_data +3\n/)
    expect(readdirSync(path.join(folder, 'Tables'))).toHaveLength(4)
    expect(await tarn('erase', folder, 'stocks', '--yes')).toMatchObject({ code: 0 })
    expect(readdirSync(path.join(folder, 'Tables'))).toEqual([])
  })
})

describe('run', () => {
  it('builds tables that tables, query and history then report', async () => {
    const folder = await stocksFolder('--map', 'symbol=id')
    const run = await tarn('run', folder, '--json')
    expect(run).toMatchObject({ code: 0, stderr: expect.stringContaining('stocks_minute_agg') })
    expect(JSON.parse(run.stdout)).toMatchObject([
      { pipeline: 'stocks', trigger: 'cli', status: 'succeeded' },
    ])
    expect(JSON.parse((await tarn('history', folder, '--json')).stdout)).toEqual(JSON.parse(run.stdout))
    expect(JSON.parse((await tarn('tables', folder, '--json')).stdout)).toContainEqual({
      name: 'stocks_minute_agg',
      layer: 'silver',
      format: 'delta',
      path: 'Tables/stocks_minute_agg',
      rows: 2,
      version: 0,
      error: null,
    })
    const sql = 'SELECT minute, price_last FROM stocks_minute_agg ORDER BY minute'
    expect((await tarn('query', folder, sql, '--format', 'csv')).stdout).toBe(
      'minute,price_last\n30,2.5\n31,2.0\n',
    )
  })

  it('exits with 1 and names the file when a step fails', async () => {
    const folder = await stocksFolder()
    writeFiles(folder, { 'Files/raw/stocks/ticks.csv': 'symbol,cost,timestamp\nA,1,2024-03-01\n' })
    const { code, stdout, stderr } = await tarn('run', folder, '--json')
    expect(code).toBe(1)
    expect(JSON.parse(stdout)).toMatchObject([{ status: 'failed' }])
    expect(stderr).toMatch(/Files\/raw\/stocks\/ticks\.csv.*price/)
  })

  it.runIf(hasSignals)('records the run as cancelled on Ctrl-C', async () => {
    const folder = temporaryFolder({
      'pipelines/slow/pipeline.yaml': 'format: 1\ntables:\n  endless:\n    layer: gold\n',
      'pipelines/slow/endless.sql': 'SELECT max(hash(range) % 9)::INTEGER AS n FROM range(1000000000000)',
    })
    const { child, printed, ended } = startTarn(['run', folder])
    await printed('stderr', 'Running slow')
    child.kill('SIGINT')
    expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining('Cancelled') })
    expect(JSON.parse((await tarn('history', folder, '--json')).stdout)).toMatchObject([
      { status: 'cancelled' },
    ])
  })
})

describe('query', () => {
  it('ends quietly when its reader leaves', async () => {
    const { child, printed, ended } = startTarn(['query', temporaryFolder(), 'FROM range(500000)'])
    await printed('stdout', 'range')
    child.stdout.destroy()
    expect(await ended).toMatchObject({ code: 0, stderr: '' })
  })

  it('replaces the --out file only when the query succeeds, and writes nothing into the lakehouse', async () => {
    const [folder, outFolder] = [temporaryFolder(), temporaryFolder()]
    const out = path.join(outFolder, 'a.json')
    expect(await tarn('query', folder, 'SELECT 1 AS a', '--out', out)).toMatchObject({ code: 0, stdout: '' })
    expect(await tarn('query', folder, "SELECT error('no')", '--out', out)).toMatchObject({ code: 1 })
    expect(JSON.parse(readFileSync(out, 'utf8'))).toEqual([{ a: 1 }])
    expect([readdirSync(folder), readdirSync(outFolder)]).toEqual([[], ['a.json']])
  })
})

describe.runIf(process.platform === 'linux')('open', () => {
  it('runs the demo on the first start only, and serves where there is no display', async () => {
    const env = { TARN_DATA_DIR: temporaryFolder() }
    const first = startTarn(['open', '--demo-first'], env)
    expect(await first.printed('stdout', 'http://127.0.0.1:')).toMatch(
      /^The demo is ready\.\n( {2}\w+ +[1-9][\d,]* rows in \d+ tables\n){3}http:/,
    )
    first.child.kill('SIGINT')
    expect(await first.ended).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('There is no display'),
    })
    expect(await startTarn(['open', '--demo-first'], env).printed('stdout', '\n')).toMatch(/^http:/)
  })

  it('serves where Electron is missing', async () => {
    const { printed } = startTarn([temporaryFolder()], {
      WAYLAND_DISPLAY: 'unused',
      ELECTRON_OVERRIDE_DIST_PATH: temporaryFolder(),
    })
    expect(await printed('stdout', '\n')).toMatch(/^http:/)
    expect(await printed('stderr', 'instead')).toContain('Electron is not installed')
  })
})

describe('on a Node that is too old', () => {
  function pretendToBeOld() {
    const folder = temporaryFolder({
      'old.cjs': `delete process.env.NODE_OPTIONS
        Object.defineProperty(process.versions, 'napi', { value: '9' })
        process.execPath = 'old-node'
        process.dlopen = () => { throw new Error('A native module was loaded on the old Node.') }`,
    })
    return { NODE_OPTIONS: `--require ${JSON.stringify(path.join(folder, 'old.cjs'))}` }
  }

  it('passes on the output and the exit code of the packaged Node', async () => {
    const query = startTarn(
      ['query', temporaryFolder(), 'SELECT 7 AS n', '--format', 'csv'],
      pretendToBeOld(),
    )
    expect(await query.ended).toEqual({ code: 0, stdout: 'n\n7\n', stderr: '' })
    expect(await startTarn(['tables'], pretendToBeOld()).ended).toMatchObject({ code: 2 })
  })

  it.runIf(hasSignals)('passes on a signal', async () => {
    const { child, printed, ended } = startTarn(['serve'], pretendToBeOld())
    await printed('stdout', 'http:')
    child.kill('SIGTERM')
    expect(await ended).toMatchObject({ code: 0 })
  })
})
