import { cpSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { strFromU8, unzipSync } from 'fflate'
import { chartValues } from './support/charts'
import { exported } from './support/files'
import { gridRows } from './support/grid'
import { fingerprint, setWritable } from './support/read-only'
import { show, sidebar } from './support/screens'
import { runSql } from './support/sql'
import { copySample, expect, hasShared, sharedFolder, test as base } from './support/test'

interface DeltaCase {
  name: string
  expect: { rows?: number }
}

const DELTA = path.join(sharedFolder, 'delta')
const deltaCases = (): DeltaCase[] => JSON.parse(readFileSync(path.join(DELTA, 'cases.json'), 'utf8'))

/** Published with the UCI Bike Sharing data. */
const BIKES = { hours: 17_379, days: 731, rides: 3_292_679 }

const test = base.extend<{ folder: string }>({
  folder: async ({ temporaryFolder }, use) => {
    const folder = temporaryFolder()
    for (const { name } of deltaCases())
      cpSync(path.join(DELTA, name, 'table'), path.join(folder, 'delta', name), { recursive: true })
    copySample('.', folder, 'samples')
    setWritable(folder, false)
    await use(folder)
    setWritable(folder, true)
  },
})

test.skip(!hasShared, 'The Delta tables and the samples are absent.')

// As in every spec, the `faults` fixture fails the test on any outside request.
test('a read-only folder of other people’s data is explored, and stays as it was', async ({
  folder,
  launch,
  temporaryFolder,
}) => {
  const before = fingerprint(folder)
  const out = temporaryFolder()
  const app = await launch({ folder })
  const { page } = app
  const main = page.getByRole('main')
  const tab = (name: string) => page.getByRole('tab', { name }).click()
  const firstColumn = async () => (await gridRows(page)).map(([value]) => Number(value))
  const expectCount = (rows: number) =>
    expect(
      main.getByRole('status').getByText(new RegExp(`^${rows.toLocaleString('en-US')} rows?$`)),
    ).toBeVisible()

  async function open(table: string) {
    await sidebar(page).getByRole('link').getByText(table, { exact: true }).click()
    await expect(main.getByRole('heading', { name: table, exact: true })).toBeVisible()
  }

  await test.step('browse', async () => {
    await open('deltalog-invalid-protocol-version')
    await expect(main.getByRole('alert')).toContainText('reader version 99')
    for (const { name, expect: expected } of deltaCases()) {
      if (expected.rows === undefined) continue
      await open(name)
      await expectCount(expected.rows)
      if (expected.rows > 0) await expect.poll(() => gridRows(page), name).not.toEqual([])
    }
    await open('XRP_ETH-trades')
    await expectCount(12_477)
    await open('iot_devices')
    await expectCount(8_000)
  })

  await test.step('profile', async () => {
    await open('day')
    await tab('Profile')
    await expect(page.getByRole('region', { name: 'dteday' })).toContainText(`${BIKES.days} distinct`)
    // `yr` is 1 in 2012, a leap year.
    await page.getByRole('region', { name: 'yr' }).getByRole('button', { name: '1: 366 rows' }).click()
    await expect(page.getByText(`366 of ${BIKES.days} rows`)).toBeVisible()
  })

  await test.step('chart', async () => {
    await tab('Chart')
    await page.getByRole('button', { name: /^Remove filter/ }).click()
    await page.getByLabel('Y', { exact: true }).selectOption('cnt')
    const days = await chartValues(page.getByRole('figure'))
    expect(days.reduce((sum, [, rides]) => sum + Number(rides), 0)).toBe(BIKES.rides)
  })

  await test.step('time-travel', async () => {
    // Version 0 wrote 0 to 9, and version 1 deleted 0 and 9 with a deletion vector.
    await open('table-with-dv-small')
    await tab('Versions')
    await tab('Removed')
    await expect.poll(async () => (await firstColumn()).sort()).toEqual([0, 9])
    await page.getByRole('radiogroup', { name: 'Versions' }).getByText('+10 rows').click()
    await expect.poll(firstColumn).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9])
    const { name, bytes } = await exported(app, 'CSV for programs', out)
    expect([name, String(bytes)]).toEqual([
      'table-with-dv-small-v0.csv',
      'value\n0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n',
    ])
  })

  await test.step('query', async () => {
    await show(page, 'SQL')
    await runSql(
      page,
      `SELECT (SELECT sum(cnt) FROM hour) AS rides, count(*) AS first
      FROM "table-with-dv-small" AT (VERSION => 0)`,
    )
    await expect.poll(async () => (await gridRows(page)).flat().map(Number)).toEqual([BIKES.rides, 10])
    const { bytes } = await exported(app, 'Excel workbook', out)
    expect(strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml']!)).toContain(`<v>${BIKES.rides}</v>`)
  })

  await test.step('export', async () => {
    await open('hour')
    const hours: { cnt: number }[] = JSON.parse(String((await exported(app, 'JSON', out)).bytes))
    expect([hours.length, hours.reduce((sum, { cnt }) => sum + cnt, 0)]).toEqual([BIKES.hours, BIKES.rides])
  })

  // Quitting is the last chance to write.
  await app.restart()
  expect(fingerprint(folder)).toEqual(before)
})
