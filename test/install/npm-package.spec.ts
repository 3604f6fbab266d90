import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { root } from '../../e2e/support/lakehouses'
import { expect, test } from '../../e2e/support/test'
import { electronPackage } from '../../src/main/cli/electron/binary'
import { filesIn, start, trackedResources } from './support'

type Major = 20 | 24

let scratch: string
let tarball: string
const nodes = { 20: '', 24: process.execPath }

/** A user's shell with this Node: nothing of the checkout, nor of the npm that runs these tests. */
function shell(major: Major): NodeJS.ProcessEnv {
  const ownedByNpm = /^(npm_(?!config_(registry|cache|userconfig)$)|INIT_CWD$|NODE$)/
  const folders = process.env.PATH!.split(path.delimiter).filter((folder) => !folder.includes('node_modules'))
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !ownedByNpm.test(name))),
    PATH: [path.dirname(nodes[major]), ...folders].join(path.delimiter),
  }
}

function npm(major: Major, cwd: string, ...args: string[]) {
  const flags = ['--prefer-offline', '--no-audit', '--no-fund']
  execFileSync(nodes[major], [process.env.npm_execpath!, ...args, ...flags], {
    cwd,
    env: shell(major),
    stdio: 'pipe',
  })
}

function newProject(name: string) {
  const folder = path.join(scratch, name)
  mkdirSync(folder)
  writeFileSync(path.join(folder, 'package.json'), '{}')
  return folder
}

function expectContents(folder: string) {
  expect(
    readdirSync(folder)
      .filter((name) => name !== 'node_modules')
      .sort(),
  ).toEqual(['LICENSE', 'README.md', 'bin', 'out', 'package.json', 'resources'])
  expect(readdirSync(path.join(folder, 'out')).sort()).toEqual(['main', 'preload', 'renderer'])
  expect(filesIn(path.join(folder, 'resources'))).toEqual(trackedResources())
  expect(existsSync(path.join(electronPackage(folder), 'install.js'))).toBe(true)
}

async function expectToWork(command: string, major: Major) {
  const cwd = mkdtempSync(path.join(scratch, 'user-'))
  const env = { ...shell(major), TARN_DATA_DIR: path.join(cwd, 'data') }
  const output = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' })
  expect(output('node', '--version')).toMatch(`v${major}.`)

  output(command, 'demo', 'lake')
  output(command, 'run', 'lake')
  const runs: { pipeline: string; status: string }[] = JSON.parse(
    output(command, 'history', 'lake', '--json'),
  )
  expect(runs.map(({ pipeline, status }) => `${pipeline} ${status}`).sort()).toEqual(
    readdirSync(path.join(root, 'resources/templates'))
      .map((name) => `${name} succeeded`)
      .sort(),
  )

  // Only the window's own process records the folder, and the command says so when it has no window.
  const settings = path.join(env.TARN_DATA_DIR, 'settings.json')
  const desktop = start(command, ['lake'], { cwd, env })
  try {
    await expect.poll(() => (existsSync(settings) ? readFileSync(settings, 'utf8') : '')).toContain('lake"')
    expect(desktop.printed).toEqual({ stdout: '', stderr: '' })
  } finally {
    await desktop.stop()
  }

  const server = start(command, [], { cwd, env: { ...env, DISPLAY: '', WAYLAND_DISPLAY: '' } })
  try {
    await expect.poll(() => server.printed.stdout).toMatch(/^http:\/\/127\.0\.0\.1:.*\n/)
    const page = await fetch(server.printed.stdout.trim())
    expect(await page.text()).toContain('<title>Tarn</title>')
  } finally {
    await server.stop()
  }
}

test.skip(process.platform !== 'linux', 'Written for the paths and the display of Linux.')

test.beforeAll(() => {
  scratch = mkdtempSync(path.join(os.tmpdir(), 'tarn-install-'))
  const oldNode = newProject('node-20')
  npm(24, oldNode, 'install', 'node@20.20.2')
  nodes[20] = path.join(oldNode, 'node_modules/node/bin/node')
  npm(24, root, 'pack', '--pack-destination', scratch)
  tarball = path.join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz'))!,
  )
})

test.afterAll(() => rmSync(scratch, { recursive: true, force: true }))

for (const major of [20, 24] as const) {
  test(`the tarball installs globally and works on Node ${major}`, async () => {
    const prefix = path.join(scratch, `global-${major}`)
    npm(major, scratch, 'install', '--global', '--prefix', prefix, tarball)
    expectContents(path.join(prefix, 'lib/node_modules/tarn'))
    await expectToWork(path.join(prefix, 'bin/tarn'), major)
  })
}

test('the last commit installs from a git URL on Node 20, and works on 20 and 24', async () => {
  const project = newProject('from-git')
  npm(20, project, 'install', `git+${pathToFileURL(root).href}`)
  expectContents(path.join(project, 'node_modules/tarn'))
  for (const major of [20, 24] as const)
    await expectToWork(path.join(project, 'node_modules/.bin/tarn'), major)
})
