import { describe, expect, it, vi } from 'vitest'
import { temporaryFolder } from '../testing/fixtures'
import { acquireLock } from './run-lock'

describe('the lock on a folder', () => {
  it('tells a waiter who holds it, and when the wait is over', async () => {
    const root = temporaryFolder()
    const onWait = vi.fn()
    const releaseFirst = await acquireLock(root, 'a backup', undefined, { onWait })
    const releaseSecond = await acquireLock(root, 'a run', undefined, {
      onWait: onWait.mockImplementationOnce(releaseFirst),
    })
    releaseSecond()
    expect(onWait.mock.calls).toEqual([[`a backup (process ${process.pid})`], [null]])
  })
})
