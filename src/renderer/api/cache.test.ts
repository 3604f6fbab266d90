import type { Run } from '@shared/contract/runs'
import { expect, test } from 'vitest'
import { applyEvent, createQueryClient } from './cache'

const run: Run = {
  id: 1,
  pipeline: 'stocks',
  trigger: 'manual',
  status: 'running',
  full: false,
  startedAt: '2024-01-01T00:00:00Z',
  durationMs: null,
  error: null,
  steps: [],
}

async function staleAfter(
  client: ReturnType<typeof createQueryClient>,
  event: Parameters<typeof applyEvent>[1],
) {
  const names = ['app.state', 'tables.list', 'pipelines.list', 'runs.list', 'grid.page', 'chart.series']
  for (const name of names) client.setQueryData([name, {}], [])
  applyEvent(client, event)
  await new Promise((resolve) => setTimeout(resolve))
  return names.filter((name) => client.getQueryState([name, {}])?.isInvalidated)
}

test('a changed table outdates the listings, grids and charts', async () => {
  expect(await staleAfter(createQueryClient(), { type: 'tables-changed', tables: ['a'] })).toEqual([
    'tables.list',
    'pipelines.list',
    'grid.page',
    'chart.series',
  ])
})

test('only the start and the end of a run ask again', async () => {
  const client = createQueryClient()
  expect(await staleAfter(client, { type: 'run-changed', run })).toEqual(['runs.list'])
  expect(await staleAfter(client, { type: 'run-changed', run })).toEqual([])
  expect(await staleAfter(client, { type: 'run-changed', run: { ...run, status: 'failed' } })).toEqual([
    'pipelines.list',
    'runs.list',
  ])
})

test('the answers of one folder never show in the next', async () => {
  const client = createQueryClient()
  const open = (path: string) =>
    client.fetchQuery({ queryKey: ['app.state', {}], queryFn: () => ({ folder: { path } }), staleTime: 0 })
  await open('/a')
  client.setQueryData(['tables.list', {}], ['from a'])
  await open('/a')
  expect(client.getQueryData(['tables.list', {}])).toEqual(['from a'])
  await open('/b')
  expect(client.getQueryData(['tables.list', {}])).toBeUndefined()
})
