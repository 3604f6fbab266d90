import { expect, it, onTestFinished } from 'vitest'
import { temporaryFolder, writeFiles } from '../testing/fixtures'
import { watchFolders } from './watch-folders'

it.each(['linux', 'win32'] as const)('tells each folder of its own entries, as on %s', async (platform) => {
  const root = temporaryFolder({ 'a/b/old.csv': '', 'c/old.csv': '' })
  const watchFolder = watchFolders(root, platform)
  const told = new Set<string>()
  for (const folder of ['.', 'a/b']) {
    const changed = (_: string, name: string | null) => told.add(`${folder}: ${name}`)
    onTestFinished(watchFolder(folder, { changed, failed: () => told.add('failed') }))
  }
  // Written anew for each look, as some systems take a moment to begin watching.
  const afterWriting = () => {
    writeFiles(root, { 'c/unwatched.csv': 'n', 'top.csv': 'n', 'a/b/deep.csv': 'n' })
    return [...told]
  }
  await expect
    .poll(afterWriting, { timeout: 10_000 })
    .toEqual(expect.arrayContaining(['.: top.csv', 'a/b: deep.csv']))
  expect([...told].join()).not.toMatch(/unwatched|failed/)
})
