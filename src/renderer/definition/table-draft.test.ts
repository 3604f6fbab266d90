import { expect, it } from 'vitest'
import { tableSchema } from '@shared/pipeline/table-schema'
import { editingOf, isChanged, rebase } from './table-draft'

function definition(sql: string, layer: string, names: string[]) {
  const spec = tableSchema.parse({ layer, expectations: names.map((name) => ({ name, check: 'true' })) })
  return { kind: 'table', file: 't.sql', sql, spec, hasSteps: false, revision: sql } as const
}

it('keeps the edited parts of a draft, and takes the others from the newer file', () => {
  const editing = editingOf(definition('FROM a', 'silver', ['one']))
  expect(isChanged(editing)).toBe(false)
  const expectations = editing.draft.expectations.map((each) => ({ ...each, check: 'false' }))
  const edited = { ...editing, draft: { ...editing.draft, expectations } }
  expect(rebase(edited, definition('FROM b', 'gold', ['zero', 'one'])).draft).toMatchObject({
    sql: 'FROM b',
    layer: 'gold',
    expectations: [{ name: 'one', check: 'false', origin: 1 }],
  })
})
