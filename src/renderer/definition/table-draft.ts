import type { ChangesDraft, QueryDefinition, TableDraft } from '@shared/contract/definition'

/** A draft, and the definition that it began from. That is null for a new table. */
export interface Editing {
  base: QueryDefinition | null
  draft: TableDraft
}

const BLANK: TableDraft = { sql: '', layer: 'silver', write: 'overwrite', keys: [], expectations: [] }

const BLANK_FEED: ChangesDraft = { from: '', keys: [], order_by: '', delete_when: '', history: false }

/** `isFeed` is for a new table. */
export function editingOf(base: QueryDefinition | null, isFeed = false): Editing {
  if (!base) return { base, draft: isFeed ? { ...BLANK, changes: BLANK_FEED } : BLANK }
  const { layer, write, keys, expectations, from = '', changes } = base.spec
  const feed = changes && { changes: { ...BLANK_FEED, ...changes, from } }
  const numbered = expectations.map((expectation, origin) => ({ ...expectation, origin }))
  return { base, draft: { sql: base.sql, layer, write, keys, expectations: numbered, ...feed } }
}

/** The parts of the draft that the user has changed. */
function changesIn({ base, draft }: Editing): Partial<TableDraft> {
  const { sql, layer, write, keys, expectations, changes = BLANK_FEED } = editingOf(base).draft
  const listed = (list: TableDraft['expectations']): string =>
    JSON.stringify(
      list.map((each) => [
        each.name,
        each.check,
        each.unique,
        each.references,
        each.min_rows,
        each.action,
        each.input,
      ]),
    )
  return {
    ...(draft.sql !== sql && { sql: draft.sql }),
    ...(draft.changes &&
      JSON.stringify(draft.changes) !== JSON.stringify(changes) && { changes: draft.changes }),
    ...(draft.layer !== layer && { layer: draft.layer }),
    ...(JSON.stringify([draft.write, draft.keys]) !== JSON.stringify([write, keys]) && {
      write: draft.write,
      keys: draft.keys,
    }),
    ...(listed(draft.expectations) !== listed(expectations) && { expectations: draft.expectations }),
  }
}

export function isChanged(editing: Editing): boolean {
  return Object.keys(changesIn(editing)).length > 0
}

/** Lays the user's changes over a newer definition. What they left alone follows the file. */
export function rebase(editing: Editing, base: QueryDefinition): Editing {
  const draft = { ...editingOf(base).draft, ...changesIn(editing) }
  const names = base.spec.expectations.map(({ name }) => name)
  const expectations = draft.expectations.map((expectation) => {
    const origin = names.indexOf(expectation.name)
    return { ...expectation, origin: origin < 0 ? undefined : origin }
  })
  return { base, draft: { ...draft, expectations } }
}
