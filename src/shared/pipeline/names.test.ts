import { expect, it } from 'vitest'
import { pipelineNameSchema, tableNameSchema } from './names'
import { pipelineSchema } from './pipeline-schema'

it.each(['con', 'NUL', 'Aux', 'prn', 'com1', 'LPT9'])(
  'refuses %s, which no folder on Windows can be named',
  (name) => {
    expect(tableNameSchema.safeParse(name).error?.message).toContain('Windows')
    expect(pipelineNameSchema.safeParse(name).error?.message).toContain('Windows')
    expect(
      pipelineSchema.safeParse({ format: 1, tables: { [name]: { layer: 'gold' } } }).error?.message,
    ).toContain('Windows')
  },
)

it.each(['console', 'con_', 'com10', 'null'])('accepts %s', (name) => {
  expect(tableNameSchema.parse(name)).toBe(name)
  expect(pipelineNameSchema.parse(name)).toBe(name)
})
