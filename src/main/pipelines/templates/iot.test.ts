import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { expectIncrementalEqualsFull } from '../../testing/file-changes'
import { type Files, hasShared } from '../../testing/fixtures'
import { meanOf, sortedGroups } from '../../testing/grouping'
import { stepOf, type TestLakehouse } from '../../testing/lakehouse'
import { sampleText, templateLakehouse } from '../../testing/template-lakehouse'

interface Reading {
  device_id: number | string
  timestamp: number
  temp?: number
  humidity?: number
  [field: string]: unknown
}

const FOLDER = 'Files/raw/iot'
const NOON = Date.UTC(2024, 0, 1, 12)
const iot = (files: Files) => templateLakehouse('iot', FOLDER, files)
const lines = (readings: Reading[]) => readings.map((reading) => `${JSON.stringify(reading)}\n`).join('')

async function expectReadings(lake: TestLakehouse, readings: Reading[]) {
  expect(
    await lake.tuples(
      'SELECT device_id, raw_timestamp, epoch_ms(timestamp) FROM silver_iot ORDER BY _source_path, _row_number',
    ),
  ).toEqual(readings.map(({ device_id, timestamp }) => [String(device_id), timestamp, timestamp]))
  const minutes = sortedGroups(readings, ({ timestamp }) => new Date(timestamp).toISOString().slice(0, 16))
  expect(
    await lake.tuples(
      'SELECT minute, readings, devices, avg_temp, avg_humidity FROM gold_iot_minute ORDER BY 1',
    ),
  ).toEqual(
    minutes.map(([minute, group]) => [
      `${minute.replace('T', ' ')}:00`,
      group.length,
      new Set(group.map(({ device_id }) => device_id)).size,
      meanOf(group.map(({ temp }) => temp)),
      meanOf(group.map(({ humidity }) => humidity)),
    ]),
  )
}

describe('the iot template', () => {
  it('adds a column for a new field without a rebuild, and allows absent readings', async () => {
    const readings = [
      { device_id: 'a', timestamp: NOON + 7 },
      { device_id: 'b', timestamp: NOON + 60_123, temp: 20.5, lux: 300 },
    ]
    const lake = await iot({ 'a.json': lines(readings.slice(0, 1)) })
    await lake.run()
    const before = await lake.dataFiles('silver_iot')
    lake.write({ [`${FOLDER}/a.json`]: lines(readings) })
    const { steps } = await lake.run()
    expect(steps.map(({ action, rowsIn }) => [action, rowsIn])).toEqual(Array(3).fill(['incremental', 1]))
    expect(await lake.dataFiles('silver_iot')).toEqual(expect.arrayContaining(before))
    for (const table of ['bronze_iot', 'silver_iot']) {
      expect(await lake.tuples(`SELECT lux FROM ${table} ORDER BY timestamp`)).toEqual([[null], [300]])
    }
    await expectReadings(lake, readings)
  })

  it('loads a half-written line once it is complete', async () => {
    const readings = [0, 1, 2].map((index) => ({
      device_id: index,
      timestamp: NOON + index,
      temp: 100 + index,
    }))
    const lake = await iot({ 'a.json': lines(readings).slice(0, -4) })
    await lake.run()
    await expectReadings(lake, readings.slice(0, 2))
    lake.write({ [`${FOLDER}/a.json`]: lines(readings) })
    await lake.run()
    await expectReadings(lake, readings)
  })

  it('warns of timestamps in other units', async () => {
    const times = [NOON / 1000, NOON, NOON * 1000, NOON * 1e6]
    const lake = await iot({ 'a.json': lines(times.map((timestamp) => ({ device_id: 1, timestamp }))) })
    expect(stepOf(await lake.run(), 'silver_iot').expectations).toEqual([
      { name: 'has_timestamp', action: 'drop', failedRows: 2 },
      { name: 'not_in_seconds', action: 'warn', failedRows: 1 },
    ])
  })

  it('stays right through any changes to the files, as fields come, go and change type', () =>
    expectIncrementalEqualsFull<Reading>({
      template: { template: 'iot' },
      paths: ['a', 'b', 'b/a', 'c', 'd', 'e'].map((name) => `${FOLDER}/${name}.json`),
      row: fc
        .tuple(
          fc.record(
            {
              device_id: fc.nat(3),
              timestamp: fc.constantFrom(-1, 0, 59_999, 60_000, 3_600_000).map((offset) => NOON + offset),
              temp: fc.nat(400).map((tenths) => tenths / 10),
              humidity: fc.nat(100),
            },
            { requiredKeys: ['device_id', 'timestamp'] },
          ),
          fc.dictionary(
            fc.constantFrom('lux', 'Lux', 'mode', 'rssi'),
            fc.constantFrom(1, 2, 2.5, 'on', true, null),
            {
              maxKeys: 1,
            },
          ),
        )
        .map(([reading, extras]) => ({ ...extras, ...reading })),
      maxRowsPerChange: 3,
      render: lines,
      check: (lake, files) =>
        expectReadings(
          lake,
          files.flatMap(([, rows]) => rows),
        ),
    }))

  it.skipIf(!hasShared)('puts all 8,000 sample readings on 2016-03-20', async () => {
    const text = sampleText('bikes/iot_devices.json')
    const lake = await iot({ 'iot_devices.json': text })
    await lake.run()
    expect(await lake.tuples('SELECT timestamp::DATE, count(c02_level) FROM silver_iot GROUP BY 1')).toEqual([
      ['2016-03-20', 8_000],
    ])
    await expectReadings(
      lake,
      text
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line) as Reading),
    )
  })
})
