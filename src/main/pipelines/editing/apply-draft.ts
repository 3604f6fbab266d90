import { isDeepStrictEqual } from 'node:util'
import { type Document, isMap, isSeq, visit, YAMLMap, YAMLSeq } from 'yaml'
import type { ChangesDraft, ExpectationDraft, TableDraft } from '@shared/contract/definition'
import type { Expectation, TableSpec } from '@shared/pipeline/table-schema'
import type { YamlFile } from '../../system/yaml-file'

const NEW_TABLE = { layer: undefined, write: 'overwrite', keys: [], expectations: [], changes: undefined }

/** Sets only the values that differ from `saved`, so that comments and layout stay. True if any did. */
export function applyDraft(
  yaml: YamlFile,
  table: string,
  saved: TableSpec | undefined,
  draft: TableDraft,
): boolean {
  const { document } = yaml
  const { layer, write, keys, expectations } = draft
  const before = saved ?? NEW_TABLE
  const changes = changedValues(before, {
    layer,
    write,
    keys,
    ...(draft.changes && { from: draft.changes.from }),
  })
  const feed = draft.changes
    ? changedValues(before.changes ?? { history: false }, feedValues(draft.changes))
    : []
  const sameExpectations = isDeepStrictEqual(before.expectations.map(valuesOf), expectations.map(valuesOf))
  if (changes.length + feed.length === 0 && sameExpectations) return false

  const tables = document.get('tables')
  if (isMap(tables) && tables.items.length === 0) tables.flow = false
  if (!saved) document.setIn(['tables', table], document.createNode({}))
  const entry = document.getIn(['tables', table])
  if (!isMap(entry) || isShared(entry)) {
    throw yaml.error(['tables', table], `The settings of ${table} are shared through a YAML anchor.`, {
      hint: 'Change them in pipeline.yaml.',
    })
  }
  setValues(document, entry, changes)
  if (feed.length > 0) {
    if (!isMap(entry.get('changes'))) entry.set('changes', document.createNode({}))
    setValues(document, entry.get('changes') as YAMLMap, feed)
  }
  if (!sameExpectations) setExpectations(document, entry, before.expectations, expectations)
  return true
}

function setExpectations(
  document: Document,
  entry: YAMLMap,
  saved: readonly Expectation[],
  drafts: readonly ExpectationDraft[],
): void {
  if (drafts.length === 0) return void entry.delete('expectations')
  const written = entry.get('expectations')
  const list = isSeq(written) ? written : new YAMLSeq()
  list.items = drafts.map((draft) => {
    const { origin = -1 } = draft
    const node = list.items[origin]
    const map = isMap(node) ? node : new YAMLMap()
    setValues(document, map, changedValues((isMap(node) && saved[origin]) || {}, valuesOf(draft)))
    return map
  })
  // One to a line at least, so that a fault's line tells which has it.
  list.flow = false
  entry.set('expectations', list)
}

function valuesOf({
  name,
  check,
  unique,
  references,
  min_rows,
  action,
  input,
}: ExpectationDraft): Expectation {
  return { name, check, unique, references, min_rows, action, input }
}

function feedValues({ keys, order_by, delete_when, history }: ChangesDraft): object {
  return { keys, order_by, delete_when: delete_when.trim() || undefined, history }
}

function changedValues(before: Record<string, unknown>, after: object): [string, unknown][] {
  return Object.entries(after).filter(([key, value]) => !isDeepStrictEqual(before[key], value))
}

function setValues(document: Document, map: YAMLMap, values: [string, unknown][]): void {
  for (const [key, value] of values) {
    const old = map.get(key)
    if (value === undefined || isDeepStrictEqual(value, [])) map.delete(key)
    else if (typeof value !== 'object') map.set(key, value)
    else if (isSeq(old) && Array.isArray(value)) old.items = value
    else map.set(key, document.createNode(value, { flow: true }))
  }
}

/** A change under an anchor would also change the tables that repeat it. */
function isShared(entry: YAMLMap): boolean {
  let found = false
  visit(entry, { Value: (_, node) => void (found ||= Boolean(node.anchor)) })
  return found
}
