import { expect, it } from 'vitest'
import { filterCaption, filterSchema } from './filter'

it('captions a filter by its label, or else by its condition', () => {
  const filters = [
    { column: 'daily_aqi', operator: 'null', label: 'days with too few readings' },
    { column: 'year', operator: '=', value: 2024 },
  ].map((filter) => filterSchema.parse(filter))
  expect(filterCaption(filters)).toBe('Filtered: days with too few readings; year is 2024')
})

it('has no caption for an empty list', () => {
  expect(filterCaption([])).toBeUndefined()
})
