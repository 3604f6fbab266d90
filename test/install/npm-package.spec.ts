import { execFileSync } from 'node:child_process'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { nodePackage } from '../../bin/packaged-node.js'
import { electronBinary } from '../../e2e/support/hosts'
import { root } from '../../e2e/support/lakehouses'
import { expect, test } from '../../e2e/support/test'
import { findOnPath } from '../../scripts/find-programs.js'
import { electronPackage, hasDisplay } from '../../src/main/cli/electron/binary'
import { filesIn, start, shippedResources } from './support'

/** Each Node with the npm that it comes with. */
const HOSTS = [
  { node: '20.20.2', npm: '10.9.4' },
  { node: '24.21.0', npm: '11.19.1' },
]
type Host = (typeof HOSTS)[number]

const SERVED = /^(http:\/\/127\.0\.0\.1:.*)\n/m

/** Git, and what its own scripts call. */
const GIT = ['git', 'basename', 'sed', 'uname']

let scratch: string
let tarball: string

/** A stranger's shell: only Node, npm, sh and these programs, and nothing of the npm that runs these tests. */
function shell(host: Host, ...programs: string[]): NodeJS.ProcessEnv {
  const extras = mkdtempSync(path.join(scratch, 'path-'))
  for (const name of ['sh', ...programs]) symlinkSync(findOnPath([name])!, path.join(extras, name))
  const ownedByNpm = /^(npm_(?!config_(registry|cache|userconfig)$)|INIT_CWD$|NODE$)/
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !ownedByNpm.test(name))),
    PATH: [path.join(scratch, host.node, 'node_modules/.bin'), extras].join(path.delimiter),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  }
}

function npm(env: NodeJS.ProcessEnv, cwd: string, ...args: string[]) {
  return execFileSync('npm', args, { cwd, env, encoding: 'utf8', stdio: 'pipe' })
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
  expect(filesIn(path.join(folder, 'resources'))).toEqual(shippedResources())
  expect(existsSync(path.join(electronPackage(folder), 'install.js'))).toBe(true)
}

async function expectPage(stdout: string) {
  const page = await fetch(SERVED.exec(stdout)![1]!)
  expect(await page.text()).toContain('<title>Tarn</title>')
}

async function expectWindow(command: string, cwd: string, env: NodeJS.ProcessEnv) {
  // Only the window's own process records the folder, and the command says so when it has no window.
  const settings = path.join(env.TARN_DATA_DIR!, 'settings.json')
  const desktop = start(command, ['lake'], { cwd, env })
  try {
    await expect.poll(() => (existsSync(settings) ? readFileSync(settings, 'utf8') : '')).toContain('lake"')
    expect(desktop.printed).toEqual({ stdout: '', stderr: '' })
  } finally {
    await desktop.stop()
  }
}

async function expectToWork(command: string, host: Host) {
  const cwd = mkdtempSync(path.join(scratch, 'user-'))
  const env = { ...shell(host), TARN_DATA_DIR: path.join(cwd, 'data') }
  const output = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' })
  expect(output('node', '--version')).toMatch(`v${host.node}`)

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

  if (hasDisplay() && electronBinary) await expectWindow(command, cwd, env)

  const server = start(command, [], { cwd, env: { ...env, DISPLAY: '', WAYLAND_DISPLAY: '' } })
  try {
    await expect.poll(() => server.printed.stdout).toMatch(SERVED)
    await expectPage(server.printed.stdout)
  } finally {
    await server.stop()
  }
}

test.skip(process.platform !== 'linux', 'Written for the paths and the display of Linux.')

test.beforeAll(() => {
  scratch = mkdtempSync(path.join(os.tmpdir(), 'tarn-install-'))
  for (const host of HOSTS) {
    const packages = [`${nodePackage('linux', process.arch)}@${host.node}`, `npm@${host.npm}`]
    const folder = newProject(host.node)
    npm(process.env, folder, 'install', '--prefix', folder, ...packages)
  }
  npm(process.env, root, 'pack', '--pack-destination', scratch)
  tarball = path.join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz'))!,
  )
})

test.afterAll(() => rmSync(scratch, { recursive: true, force: true }))

for (const host of HOSTS) {
  test.describe(`with nothing but Node ${host.node} and npm ${host.npm}`, () => {
    test('npm start sets up a fresh clone, runs the demo and serves it', async () => {
      const clone = path.join(scratch, `clone-${host.node}`)
      execFileSync('git', ['clone', '--quiet', root, clone])
      const env = { ...shell(host), TARN_DATA_DIR: `${clone}-data`, DISPLAY: '', WAYLAND_DISPLAY: '' }
      expect(npm(env, scratch, '--version').trim()).toBe(host.npm)
      const started = start('npm', ['start'], { cwd: clone, env, detached: true })
      try {
        await expect
          .poll(() => started.hasEnded() || SERVED.test(started.printed.stdout), { timeout: 600_000 })
          .toBe(true)
        expect(started.printed.stdout, started.printed.stderr).toContain('The demo is ready.')
        await expectPage(started.printed.stdout)
      } finally {
        await started.stop()
      }
    })

    test('the tarball installs globally and works', async () => {
      const prefix = path.join(scratch, `global-${host.node}`)
      npm(shell(host), scratch, 'install', '--global', '--prefix', prefix, tarball)
      expectContents(path.join(prefix, 'lib/node_modules/tarn'))
      await expectToWork(path.join(prefix, 'bin/tarn'), host)
    })

    test('the last commit installs from a git URL and works', async () => {
      const project = newProject(`from-git-${host.node}`)
      npm(shell(host, ...GIT), project, 'install', `git+${pathToFileURL(root).href}`)
      expectContents(path.join(project, 'node_modules/tarn'))
      await expectToWork(path.join(project, 'node_modules/.bin/tarn'), host)
    })
  })
}
