import { once } from 'node:events'
import { readdirSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import type { ElectronApplication } from '@playwright/test'
import { button } from './support/screens'
import { expect, tarn, test } from './support/test'

const ENDLESS = 'SELECT range AS n FROM range(1000000000000000) WHERE range < 300000 OR hash(range) = 1'

const ways = {
  'closing the window': (electron: ElectronApplication) =>
    electron.evaluate(
      ({ BrowserWindow }) => void setTimeout(() => BrowserWindow.getAllWindows()[0]!.close()),
    ),
  ...(process.platform !== 'win32' && {
    SIGTERM: (electron: ElectronApplication) => electron.process().kill('SIGTERM'),
  }),
}

for (const [way, quit] of Object.entries(ways)) {
  test(`${way} during a run cancels it, and leaves its table as it was`, async ({
    launch,
    temporaryFolder,
  }) => {
    const folder = temporaryFolder({
      'pipelines/slow/pipeline.yaml': 'format: 1\ntables:\n  endless:\n    layer: gold\n',
      'pipelines/slow/endless.sql': 'SELECT 7::BIGINT AS n',
    })
    const tableFiles = () => readdirSync(path.join(folder, 'Tables'), { recursive: true })
    await tarn('run', folder)
    const before = tableFiles()
    writeFileSync(path.join(folder, 'pipelines/slow/endless.sql'), ENDLESS)

    const { page, electron } = await launch({ folder })
    await button(page, 'Run all').click()
    await expect.poll(tableFiles).not.toEqual(before)
    const exited = once(electron!.process(), 'exit')
    await quit(electron!)

    expect(await exited).toEqual([0, null])
    expect(JSON.parse(await tarn('history', folder, '--json'))).toMatchObject([
      { status: 'cancelled' },
      { status: 'succeeded' },
    ])
    expect(await tarn('query', folder, 'FROM endless', '--format', 'csv')).toBe('n\n7\n')
    expect(tableFiles()).toEqual(before)
  })
}
