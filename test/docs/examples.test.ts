import { globSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { parse, parseDocument } from 'yaml'
import { startTarn } from '../../src/main/testing/command'
import { temporaryFolder, writeFiles } from '../../src/main/testing/fixtures'
import { openLakehouse } from '../../src/main/testing/lakehouse'
import { schemaFaults } from './testing/json-schema'
import { commandsOf, type Example, examplesOf, pages } from './testing/pages'

/** How many examples of each page are marked as not run. */
const NOT_RUN = {
  'README.md': 1,
  'docs/architecture.md': 1,
  'docs/import.md': 1,
  'docs/install.md': 3,
  'docs/performance.md': 2,
  'docs/spark-sql.md': 2,
  'docs/spark.md': 2,
  'docs/stored-formats.md': 1,
}

/** The files that the pages take the reader to have. */
const READERS_FILES = {
  'lake/Files/raw/stocks/ticks.csv':
    'symbol,price,timestamp\nA,1.5,2024-03-01 09:30:00\nA,2,2024-03-02 09:31:00\n',
  'sales.csv': 'day,zip,amount\n01/02/2024,10115,3.5\n',
}

const isRun = ({ mark }: Example) => !/^not run: \S/.test(mark)

async function runCommands(folder: string, text: string) {
  let output = ''
  for (const [program, ...args] of commandsOf(text)) {
    expect(program, 'Only tarn can run here: mark the example as not run').toBe('tarn')
    const { code, stdout, stderr } = await startTarn(args, {}, folder).ended
    expect(code, `tarn ${args.join(' ')}\n${stderr}`).toBe(0)
    output = stdout
  }
  return output
}

async function buildStocks(root: string) {
  const lake = await openLakehouse({}, root)
  await lake.call('templates.add', { template: 'stocks' })
  await lake.run()
  await lake.workspace.close()
}

/** Sets the fragment's keys in a YAML file, below the keys in `at`. */
function mergeYaml(folder: string, file: string, at: string[], fragment: string) {
  const document = parseDocument(readFileSync(path.join(folder, file), 'utf8'))
  for (const [key, value] of Object.entries(parse(fragment))) document.setIn([...at, key], value)
  writeFiles(folder, { [file]: document.toString() })
}

/** What the examples left in the lakehouse must satisfy the editors' schema, run, and draw. */
async function expectToWork(root: string) {
  const lake = await openLakehouse({}, root)
  const pipelines = globSync('pipelines/*/pipeline.yaml', { cwd: root }).map((file) => parse(lake.read(file)))
  expect(pipelines.flatMap(schemaFaults)).toEqual([])
  await lake.call('folder.trust', {})
  await lake.run()
  const saved = (await lake.call('savedCharts.list', {})).map(({ content }) => content)
  for (const chart of [
    ...pipelines.flatMap(({ charts = [] }) => charts.map((spec) => ({ spec }))),
    ...saved,
  ]) {
    expect(chart.error).toBeUndefined()
    const rows = chart.sql ? { sql: chart.sql } : undefined
    expect((await lake.call('chart.data', { spec: chart.spec, rows })).points).not.toEqual([])
  }
}

it.each(pages.filter((page) => examplesOf(page).some(isRun)))('runs the examples of %s', async (page) => {
  const folder = temporaryFolder(READERS_FILES)
  const lake = path.join(folder, 'lake')
  const examples = examplesOf(page).filter(isRun)
  const commands = examples.flatMap(({ language, text }) => (language === 'sh' ? commandsOf(text) : []))
  const addsTemplate = commands.some(([, name]) => name === 'add')
  if (!addsTemplate && examples.some(({ mark, text }) => /stocks|tarn (optimize|vacuum)/.test(mark + text))) {
    await buildStocks(lake)
  }

  let output = ''
  for (const { mark, language, text } of examples) {
    const [verb, file, at] = mark.split(/: | at /)
    if (verb === 'file') writeFiles(folder, { [file!]: text })
    else if (verb === 'merge') mergeYaml(folder, file!, at?.split('.') ?? [], text)
    else if (verb === 'output') expect(output).toBe(text)
    else if (language === 'sh') output = await runCommands(folder, text)
    else expect.fail(`Say how this example is tested, as docs/testing.md describes:\n${text}`)
  }
  if (examples.some(({ mark }) => mark.includes(': lake/'))) await expectToWork(lake)
})

it('counts the examples that cannot run here', () => {
  const counts = pages.map((page) => [page, examplesOf(page).filter((example) => !isRun(example)).length])
  expect(Object.fromEntries(counts.filter(([, count]) => count))).toEqual(NOT_RUN)
})
