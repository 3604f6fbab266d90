import { expect, it } from 'vitest'
import type { PipelineSummary } from './contract/pipelines'
import { freshnessOf } from './freshness'

const pipelineOf = (settings: object) =>
  ({
    name: 'shop',
    title: 'Shop',
    error: null,
    lastRun: null,
    tables: [
      { name: 'orders', rows: 3, stale: null },
      { name: 'clean', rows: 3, stale: 'its SQL changed' },
      { name: 'daily', rows: 1, stale: 'clean is out of date' },
      { name: 'unbuilt', rows: null, stale: 'not built yet' },
    ],
    ...settings,
  }) as PipelineSummary

const failedRun = {
  status: 'failed',
  steps: [
    { table: 'orders', status: 'failed' },
    { table: 'clean', status: 'failed', error: { message: 'No such column.' } },
    { table: 'daily', status: 'skipped' },
  ],
}

it.each([
  ['a current table', {}, ['orders', 'by_hand'], undefined],
  ['a table without rows to mislead', {}, ['unbuilt'], undefined],
  ['any stale table among several, in any case', {}, ['orders', 'DAILY'], 'stale'],
  ['a failed build', { lastRun: failedRun }, ['clean'], 'failed'],
  ['a table behind a failed one', { lastRun: failedRun }, ['daily'], 'failed'],
  ['a failure whose cause was undone', { lastRun: failedRun }, ['orders'], undefined],
  [
    'the table of an invalid pipeline',
    { error: { message: 'Bad YAML.' }, tables: [] },
    ['orders'],
    'invalid',
  ],
])('tells the state of %s', (_, settings, tables, state) => {
  const owners = [{ name: 'orders', pipeline: 'shop' }]
  expect(freshnessOf([pipelineOf(settings)], tables, owners)?.state).toBe(state)
})
