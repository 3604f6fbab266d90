import { expect, test } from 'vitest'
import type { Step } from '@shared/wrangler/step-schema'
import { type Action, applyAction, startSession } from './session'

const trim = (column: string): Step => ({ op: 'trim', column })
const [a, b, c] = [trim('a'), trim('b'), trim('c')]
const stepsAfter = (...actions: Action[]) =>
  actions.reduce(applyAction, startSession([a, b])).entries.map(({ step }) => step)
const add: Action[] = [
  { type: 'start', step: trim('') },
  { type: 'apply', step: c },
]

test('a new step goes after the one on view', () => {
  expect(stepsAfter(...add)).toEqual([a, b, c])
  expect(stepsAfter({ type: 'show', count: 1 }, ...add)).toEqual([a, c, b])
})

test('a step that is switched on again is as it was', () => {
  const toggle: Action = { type: 'toggle', index: 0 }
  expect(stepsAfter(toggle)).toEqual([{ ...a, enabled: false }, b])
  expect(stepsAfter(toggle, toggle)).toStrictEqual([a, b])
})

test('a move past either end is nothing to undo', () => {
  const moves: Action[] = [
    { type: 'move', index: 0, to: -1 },
    { type: 'move', index: 2, to: 3 },
  ]
  expect(stepsAfter(...add, ...moves)).toEqual([a, b, c])
  expect(stepsAfter(...add, ...moves, { type: 'undo' })).toEqual([a, b])
})

test('a change after an undo leaves nothing to redo', () => {
  expect(stepsAfter(...add, { type: 'undo' }, { type: 'redo' })).toEqual([a, b, c])
  expect(stepsAfter(...add, { type: 'undo' }, { type: 'delete', index: 0 }, { type: 'redo' })).toEqual([b])
})
