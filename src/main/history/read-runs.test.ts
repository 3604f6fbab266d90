import path from 'node:path'
import Sqlite from 'better-sqlite3'
import { describe, expect, it } from 'vitest'
import { temporaryFolder } from '../testing/fixtures'
import { HistoryWriter } from './history-writer'
import { readRuns } from './read-runs'
import { acquireLock } from './run-lock'

async function folderWithOpenRun() {
  const root = temporaryFolder()
  const release = await acquireLock(root, 'a test')
  const writer = await HistoryWriter.open(root)
  const startedAt = '2024-01-01T00:00:00.000Z'
  writer.begin({
    pipeline: 'p',
    trigger: 'cli',
    status: 'running',
    full: false,
    startedAt,
    durationMs: null,
    error: null,
    steps: [],
  })
  writer.close()
  return { root, release }
}

describe('the job history', () => {
  it('shows an unfinished run as interrupted once nobody holds the folder', async () => {
    const { root, release } = await folderWithOpenRun()
    expect(await readRuns(root)).toMatchObject([{ status: 'running' }])
    release()
    expect(await readRuns(root, { status: 'interrupted' })).toMatchObject([{ id: 1, status: 'interrupted' }])
  })

  it('refuses a file from a newer release, for reading and for writing', async () => {
    const { root, release } = await folderWithOpenRun()
    release()
    const sqlite = new Sqlite(path.join(root, '.tarn/history.sqlite'))
    sqlite.pragma('user_version = 99')
    sqlite.close()
    await expect(readRuns(root)).rejects.toThrow('newer version of Tarn')
    await expect(HistoryWriter.open(root)).rejects.toThrow('newer version of Tarn')
  })
})
