import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { temporaryFolder } from '../../testing/fixtures'
import { writeExport } from './write-export'

it('leaves the earlier file, and nothing else, when cancelled half way', async () => {
  const folder = temporaryFolder({ 'out.csv': 'earlier' })
  const controller = new AbortController()
  async function* bytes() {
    yield Buffer.alloc(2 ** 20)
    controller.abort()
    yield await Promise.resolve(Buffer.from('more'))
  }
  await expect(writeExport(bytes(), path.join(folder, 'out.csv'), controller.signal)).rejects.toThrow(
    'aborted',
  )
  expect(readdirSync(folder)).toEqual(['out.csv'])
  expect(readFileSync(path.join(folder, 'out.csv'), 'utf8')).toBe('earlier')
})
