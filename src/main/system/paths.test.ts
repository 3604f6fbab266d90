import { symlinkSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { temporaryFolder } from '../testing/fixtures'
import { resolveInside } from './paths'

it('resolves a path that does not exist yet, and refuses one that leaves the folder', async () => {
  const root = temporaryFolder()
  symlinkSync(temporaryFolder(), path.join(root, 'link'), 'junction')
  expect(await resolveInside(root, 'new/..file')).toBe(path.join(root, 'new', '..file'))
  for (const target of ['..', '../x', 'link/new/x', `${root}-twin`])
    await expect(resolveInside(root, target)).rejects.toThrow('leads outside')
})

it('refuses a link to nothing, and any path below one', async () => {
  const root = temporaryFolder()
  symlinkSync(path.join(temporaryFolder(), 'missing'), path.join(root, 'link'), 'junction')
  for (const target of ['link', 'link/x'])
    await expect(resolveInside(root, target)).rejects.toThrow(
      'link is a link to something that does not exist',
    )
})
