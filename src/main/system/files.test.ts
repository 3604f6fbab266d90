import { expect, it, vi } from 'vitest'
import { toProblem } from '@shared/errors'
import { whenReleased } from './files'

const fault = (code: string) => Object.assign(new Error(code), { code, path: 'a.csv' })

it('waits on Windows for a file that is held open', async () => {
  const operation = vi.fn().mockRejectedValueOnce(fault('EPERM')).mockRejectedValueOnce(fault('EBUSY'))
  await whenReleased(operation, 'win32')
  expect(operation).toHaveBeenCalledTimes(3)
})

it.each([
  ['ENOENT', 'win32'],
  ['EPERM', 'linux'],
] as const)('fails at once with %s on %s', async (code, platform) => {
  const operation = vi.fn().mockRejectedValue(fault(code))
  await expect(whenReleased(operation, platform)).rejects.toThrow(code)
  expect(operation).toHaveBeenCalledTimes(1)
})

it('names a file that stays held', () => {
  expect(toProblem(fault('EBUSY')).message).toBe('a.csv is in use by another program.')
})
