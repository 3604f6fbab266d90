import { measureLabels, titleFor } from '@shared/chart-labels'
import { chartSpecSchema, chartTypes } from '@shared/chart-spec'
import type { Column } from '@shared/columns'
import { expect, it } from 'vitest'
import { tidied, withType } from './edit-spec'

const columns: Column[] = [{ name: 'day', type: 'DATE', kind: 'date' }]
const specOf = (settings: object) =>
  chartSpecSchema.parse({ title: 'A', table: 'sales', x: 'shop', y: 'amount', ...settings })

it.each(chartTypes)('keeps the sum that a bar chart implies, through the type %s and back', (type) => {
  const changed = withType(specOf({ type: 'bar' }), type, columns)
  expect(measureLabels(changed)).toContain('Sum of amount')
  expect(measureLabels(withType(changed, 'line', columns))).toEqual(['Sum of amount'])
})

it('keeps the average that a line implies, and names it in the title', () => {
  expect(titleFor(withType(specOf({ series: 'till' }), 'bar', columns))).toBe(
    'Average amount by shop and till',
  )
})

it.each([
  { type: 'bar', sort: 'ascending', top: 3, stacked: true, series: 'till', value_labels: true },
  { type: 'bar', hollow: { column: 'guess', label: 'Guess' } },
  { x: 'day', grain: 'hour', skip_gaps: true, rebase: 100, y: ['amount', 'cost'] },
])('leaves a valid chart of any type, from %j', (settings) => {
  for (const type of chartTypes) {
    expect(chartSpecSchema.safeParse(tidied(withType(specOf(settings), type, columns))).error).toBeUndefined()
  }
})
