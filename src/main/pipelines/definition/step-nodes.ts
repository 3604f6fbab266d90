import { isDeepStrictEqual } from 'node:util'
import { type Document, isMap, isScalar, isSeq, type YAMLMap, YAMLSeq } from 'yaml'
import type { Step } from '@shared/wrangler/step-schema'

/** Lays out each step with a line for each setting, and a line for each of its conditions or aggregates. */
export function tidySteps(steps: unknown): void {
  if (!isSeq(steps)) return
  for (const step of steps.items.filter(isMap)) {
    for (const list of step.items.map(({ value }) => value).filter(isSeq)) {
      list.flow = list.items.every(isScalar)
      for (const item of list.items.filter(isMap)) item.flow = true
    }
  }
}

/** Writes `steps` into a table's entry. A step that is as it was keeps its text, and an edited one its comments. */
export function replaceSteps(document: Document, entry: YAMLMap, steps: readonly Step[]): void {
  const fresh = new YAMLSeq<YAMLMap>()
  fresh.items = steps.map((step) => document.createNode(step, { aliasDuplicateObjects: false }) as YAMLMap)
  tidySteps(fresh)
  const list = entry.get('steps')
  if (!isSeq(list) || list.items.length === 0) return entry.set('steps', fresh)

  const unused = list.items.filter(isMap)
  // The parser gives the comment above the first item to the list.
  if (unused[0] && list.commentBefore)
    [unused[0].commentBefore, list.commentBefore] = [list.commentBefore, null]
  const take = (test: (node: YAMLMap) => boolean): YAMLMap | undefined => {
    const index = unused.findIndex(test)
    return index < 0 ? undefined : unused.splice(index, 1)[0]
  }
  const unchanged = fresh.items.map((node) =>
    take((old) => isDeepStrictEqual(old.toJS(document), node.toJSON())),
  )
  list.items = fresh.items.map(
    (node, index) =>
      unchanged[index] ??
      edit(
        take((old) => old.get('op') === node.get('op')),
        node,
      ),
  )
}

function edit(old: YAMLMap | undefined, wanted: YAMLMap): YAMLMap {
  if (!old) return wanted
  old.items = old.items.filter(({ key }) => wanted.has(key))
  for (const { key, value } of wanted.items) {
    if (JSON.stringify(old.get(key, true)) !== JSON.stringify(value))
      old.set(key, isScalar(value) ? value.value : value)
  }
  return old
}
