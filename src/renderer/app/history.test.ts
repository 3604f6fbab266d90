import { expect, test } from 'vitest'
import { applyMove, type Move, startingHistory } from './history'

const after = (...moves: Move[]) => moves.reduce(applyMove, startingHistory)

test('back and forward retrace the screens, and stop at the ends', () => {
  expect(after({ screen: 'jobs' }, 'back', 'back').current).toEqual({ screen: 'overview' })
  expect(after({ screen: 'jobs' }, 'back', 'forward', 'forward').current).toEqual({ screen: 'jobs' })
})

test('a new screen forgets the way forward', () => {
  expect(after({ screen: 'jobs' }, 'back', { screen: 'charts' }).future).toEqual([])
})

test('another tab of the same table is not a step back', () => {
  const history = after({ screen: 'table', name: 'a' }, { screen: 'table', name: 'a', tab: 'rejected' })
  expect(history.past).toEqual([{ screen: 'overview' }])
  expect(history.current).toMatchObject({ tab: 'rejected' })
})
