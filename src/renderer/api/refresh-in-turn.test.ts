import { QueryObserver } from '@tanstack/react-query'
import { expect, onTestFinished, test, vi } from 'vitest'
import { applyEvent, createQueryClient } from './cache'

test('a burst of changes lets a slow answer through, and costs one more request', async () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const client = createQueryClient()
  const requests: ((rows: number) => void)[] = []
  const chart = new QueryObserver(client, {
    queryKey: ['chart.data', {}],
    queryFn: () => new Promise<number>((resolve) => requests.push(resolve)),
  })
  onTestFinished(chart.subscribe(() => undefined))

  for (const answer of [1, 2]) {
    for (let change = 0; change < 50; change++) {
      applyEvent(client, { type: 'tables-changed', tables: ['a'] })
      await vi.advanceTimersByTimeAsync(100)
    }
    expect(requests).toHaveLength(answer)
    requests.at(-1)!(answer)
    await vi.advanceTimersByTimeAsync(5000)
    expect(chart.getCurrentResult().data).toBe(answer)
  }
  requests.at(-1)!(3)
  await vi.advanceTimersByTimeAsync(5000)
  expect(requests).toHaveLength(3)
  expect(chart.getCurrentResult()).toMatchObject({ data: 3, isStale: false })
})
