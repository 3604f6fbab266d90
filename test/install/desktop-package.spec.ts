import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { chromium } from '@playwright/test'
import { parse } from 'yaml'
import { electronBinary, hostEnvironment } from '../../e2e/support/hosts'
import { root } from '../../e2e/support/lakehouses'
import { button, lastRun } from '../../e2e/support/screens'
import { expect, test } from '../../e2e/support/test'
import { hasDisplay } from '../../src/main/cli/electron/binary'
import { filesIn, start, shippedResources } from './support'

/** An Electron to use where the pinned one cannot be downloaded. It starts the package's asar. */
const standIn = process.env.ELECTRON_OVERRIDE_DIST_PATH

/** Has electron-builder make the app's folder, and gives the program and the asar in it. */
function pack(output: string) {
  const config = parse(readFileSync(path.join(root, 'electron-builder.yml'), 'utf8'))
  config.directories = { output }
  if (standIn) {
    config.electronDist = standIn
    // Electron has had this fuse only since version 29.
    delete config.electronFuses.grantFileProtocolExtraPrivileges
  }
  const configFile = path.join(output, 'config.json')
  writeFileSync(configFile, JSON.stringify(config))
  execFileSync(process.execPath, ['scripts/dist.js', '--dir', '--config', configFile], {
    cwd: root,
    stdio: 'inherit',
  })
  const files = filesIn(output).map((name) => `${output}/${name}`)
  return {
    program: files.find((file) => /(-unpacked\/(tarn|Tarn\.exe)|\/MacOS\/Tarn)$/.test(file))!,
    asar: files.find((file) => file.endsWith('/app.asar'))!,
  }
}

/** An asar starts with four 32-bit lengths, the last being that of its index, which is JSON. */
function packagesIn(asar: string) {
  const bytes = readFileSync(asar)
  const index = JSON.parse(bytes.toString('utf8', 16, 16 + bytes.readUInt32LE(12)))
  return Object.keys(index.files.node_modules.files)
}

test.skip(!electronBinary || !hasDisplay(), 'No Electron or no display.')

test('the desktop package holds what it needs, starts and runs the demo', async ({ temporaryFolder }) => {
  const { program, asar } = pack(temporaryFolder())
  const unpacked = `${asar}.unpacked`
  expect(filesIn(path.join(unpacked, 'resources'))).toEqual(shippedResources())
  expect(filesIn(unpacked)).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/\/duckdb\.node$/),
      expect.stringMatching(/\/(libduckdb\.(so|dylib)|duckdb\.dll)$/),
      expect.stringContaining(`better-sqlite3/prebuilds/${process.platform}-${process.arch}.node`),
    ]),
  )
  expect(
    packagesIn(asar).filter((name) => /^(node-(bin|darwin|linux|win)-.*|electron.*)$/.test(name)),
  ).toEqual([])

  // The fuses turn off the inspector that Playwright's own launcher needs.
  const flags = ['--remote-debugging-port=0', ...(process.platform === 'linux' ? ['--no-sandbox'] : [])]
  const dataFolder = temporaryFolder()
  const options = { cwd: dataFolder, env: hostEnvironment(dataFolder) }
  const app = standIn ? start(electronBinary!, [...flags, asar], options) : start(program, flags, options)
  try {
    await expect.poll(() => app.printed.stderr).toMatch(/ws:\S+\s/)
    const endpoint = `http://${new URL(/ws:\S+/.exec(app.printed.stderr)![0]).host}`
    // Attaching any sooner disturbs the page's first load.
    await expect.poll(async () => (await fetch(`${endpoint}/json`)).text()).toMatch(/"title": "Tarn"/)
    const browser = await chromium.connectOverCDP(endpoint, { noDefaults: true })
    const page = browser.contexts()[0]!.pages()[0]!
    await expect(button(page, 'Try the demo')).toBeVisible()
    await button(page, 'Try the demo').click()
    const templates = readdirSync(path.join(root, 'resources/templates'))
    await expect(lastRun(page)).toContainText(templates.map(() => 'Succeeded'))
    await expect(page.getByRole('group', { name: 'Gold' })).toContainText(/[1-9][\d,]*\s*rows in/)
    await browser.close()
  } finally {
    // A failure's dialog would hold back a gentler signal.
    await app.stop('SIGKILL')
  }
})
