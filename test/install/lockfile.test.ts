import { expect, it } from 'vitest'
import { nodePackage } from '../../bin/packaged-node.js'
import lockfile from '../../package-lock.json'

const packages: Record<string, object> = lockfile.packages

it.each(['linux', 'darwin', 'win32'].flatMap((os) => ['x64', 'arm64'].map((cpu) => [os, cpu])))(
  'the lockfile holds a Node for %s on %s',
  (os, cpu) => {
    const entry = packages[`node_modules/${nodePackage(os, cpu)}`] as Record<string, unknown>
    expect(entry.integrity).toMatch(/^sha512-/)
    expect([entry.os, entry.cpu].flat()).toEqual([os, cpu])
  },
)

// Without this, npm 10 compiles better-sqlite3 when it installs from the lockfile, which needs Python. npm drops
// the key when it rewrites the file: put `"gypfile": false` back by hand.
it('the lockfile says that better-sqlite3 needs no compiling', () => {
  expect(packages['node_modules/better-sqlite3']).toMatchObject({ gypfile: false })
})
