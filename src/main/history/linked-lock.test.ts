import { readdirSync, readFileSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { temporaryFolder } from '../testing/fixtures'
import { acquireLock } from './run-lock'

// Windows lets only some users link to a file.
describe.skipIf(process.platform === 'win32')("a link among the lock's files", () => {
  it.each(['lock.txt', 'lock.sqlite'])('creates nothing outside the folder: %s', async (name) => {
    const outside = temporaryFolder()
    const root = temporaryFolder({ '.tarn/other': '' })
    symlinkSync(path.join(outside, 'new'), path.join(root, '.tarn', name))
    await expect(acquireLock(root, 'a run')).rejects.toThrow(`.tarn/${name} is a link`)
    expect(readdirSync(outside)).toEqual([])
  })

  it('leaves a raw file as it is', async () => {
    const root = temporaryFolder({ '.tarn/other': '', 'Files/a.csv': 'n\n1\n' })
    symlinkSync(path.join(root, 'Files/a.csv'), path.join(root, '.tarn/lock.txt'))
    const release = await acquireLock(root, 'a run')
    release()
    expect(readFileSync(path.join(root, 'Files/a.csv'), 'utf8')).toBe('n\n1\n')
  })
})
