import { expect, test } from 'vitest'
import { typeName } from './type-names'

test.each([
  ['Text', ['VARCHAR', 'string', 'text']],
  ['Whole number', ['BIGINT', 'UTINYINT', 'long', 'integer']],
  ['Number', ['DOUBLE', 'float']],
  ['Decimal', ['DECIMAL(18,2)', 'decimal']],
  ['Date and time', ['TIMESTAMP WITH TIME ZONE', 'timestamp']],
  ['List', ['VARCHAR[]', 'STRUCT("a" INTEGER)[]']],
  ['Record', ['STRUCT("a" INTEGER[])']],
  ['GEOMETRY', ['GEOMETRY']],
])('%s is the one name of its types in SQL, sources and steps', (name, types) => {
  expect(types.map(typeName)).toEqual(types.map(() => name))
})
