import { CompletionContext } from '@codemirror/autocomplete'
import { EditorState } from '@codemirror/state'
import { expect, it } from 'vitest'
import { completeSql, type SqlCatalog } from './sql-completion'

const schema: Record<string, string[]> = { sales: ['order', 'unit price', 'city'], cities: ['city_id'] }
const catalog: SqlCatalog = {
  tables: () => Promise.resolve(Object.keys(schema)),
  columns: (table) =>
    Promise.resolve(schema[table]!.map((name) => ({ name, type: 'VARCHAR', kind: 'text' }))),
  words: () => Promise.resolve({ reserved: ['order'], functions: ['median'] }),
}

it.each([
  ['FROM ci▸', 'FROM cities'],
  ['SELECT ci▸ FROM SALES', 'SELECT city FROM SALES'],
  ['SELECT c.▸ FROM sales s, cities AS c', 'SELECT c.city_id FROM sales s, cities AS c'],
  ['SELECT sales.or▸ FROM sales', 'SELECT sales."order" FROM sales'],
  ['SELECT pri▸ FROM sales', 'SELECT "unit price" FROM sales'],
  ['SELECT "unit p▸" FROM sales', 'SELECT "unit price" FROM sales'],
  ['SELECT med▸', 'SELECT median'],
  ['SELECT pri▸ FROM cities', null],
  ['SELECT 1 AS ci▸', null],
  ['FROM sales▸', null],
  ['SELECT 1.▸', null],
])('completes %s', async (marked, expected) => {
  const [doc, pos] = [marked.replace('▸', ''), marked.indexOf('▸')]
  const result = await completeSql(catalog, new CompletionContext(EditorState.create({ doc }), pos, false))
  const first = result?.options[0]
  const inserted = typeof first?.apply === 'string' ? first.apply : first?.label
  expect(result && inserted ? doc.slice(0, result.from) + inserted + doc.slice(result.to) : null).toBe(
    expected,
  )
})
