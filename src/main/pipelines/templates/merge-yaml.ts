import { isDeepStrictEqual } from 'node:util'
import { type Document, isMap, isNode, isScalar, isSeq, type Node, Pair, visit } from 'yaml'
import { isRecord } from '../../system/is-record'

export interface YamlMerge {
  /** The content that both documents began with. */
  base: unknown
  /** Changed in place, so that its comments and layout stay. */
  mine: Document
  theirs: Document
  /** True for a setting that is to stay as it is in `mine`, whatever `theirs` made of it. */
  isHeld: (path: readonly string[], theirs: unknown) => boolean
}

/** An entry of a map, or an item of a list with what identifies it. */
interface Entry {
  id: string
  key?: unknown
  node: unknown
}

/**
 * Brings into `mine` what `theirs` changed, setting by setting. Items of a list are told apart by their name or
 * title, or else by their whole value. Gives the paths of the settings that both changed, which stay as in `mine`.
 */
export function mergeYaml({ base, mine, theirs, isHeld }: YamlMerge): string[] {
  const conflicts: string[] = []

  function merge(before: unknown, own: unknown, other: unknown, path: readonly string[]): unknown {
    const [ownValue, otherValue] = [valueOf(own, mine), valueOf(other, theirs)]
    if (isDeepStrictEqual(before, otherValue) || isDeepStrictEqual(ownValue, otherValue)) return own
    if (isHeld(path, otherValue)) return own
    if (isMap(own) && isMap(other) && isRecord(before)) {
      const entries = mergeEntries(
        new Map(Object.entries(before)),
        entriesOf(own, mine),
        entriesOf(other, theirs),
        path,
      )
      own.items = entries.map(({ key, node }) => new Pair(key, node))
      return own
    }
    if (isSeq(own) && isSeq(other) && Array.isArray(before)) {
      const ids = idsOf(before)
      const earlier = new Map(ids.map((id, index): [string, unknown] => [id, before[index]]))
      own.items = mergeEntries(earlier, entriesOf(own, mine), entriesOf(other, theirs), path).map(
        ({ node }) => node,
      )
      return own
    }
    if (isDeepStrictEqual(before, ownValue)) return copyOf(other, own)
    conflicts.push(path.join('.'))
    return own
  }

  /** In the order of `own`. An entry that only `other` has follows the one before it there. */
  function mergeEntries(
    before: Map<string, unknown>,
    own: Entry[],
    other: Entry[],
    path: readonly string[],
  ): Entry[] {
    const entries = [...own]
    for (const [index, { id, key }] of other.entries()) {
      if (entries.some((entry) => entry.id === id)) continue
      const previous = entries.findIndex((entry) => entry.id === other[index - 1]?.id)
      entries.splice(previous + 1, 0, { id, key, node: undefined })
    }
    return entries
      .map((entry) => {
        const counterpart = other.find(({ id }) => id === entry.id)
        return {
          ...entry,
          node: merge(before.get(entry.id), entry.node, counterpart?.node, [...path, entry.id]),
        }
      })
      .filter(({ node }) => node !== undefined)
  }

  /** An alias is written out, as its anchor may not be in `mine`. */
  function copyOf(node: unknown, replaced: unknown): unknown {
    if (!isNode(node)) return node
    let isLinked = false
    visit(node, {
      Node: (_, inner) =>
        void (isLinked ||= 'anchor' in inner || !(isScalar(inner) || isMap(inner) || isSeq(inner))),
    })
    const copy = isLinked
      ? mine.createNode(valueOf(node, theirs), { aliasDuplicateObjects: false })
      : (node.clone() as Node)
    return isNode(replaced) && replaced.anchor ? Object.assign(copy, { anchor: replaced.anchor }) : copy
  }

  merge(base, mine.contents, theirs.contents, [])
  return conflicts
}

function valueOf(node: unknown, document: Document): unknown {
  return isNode(node) ? node.toJS(document) : node
}

function entriesOf(collection: unknown, document: Document): Entry[] {
  if (isMap(collection))
    return collection.items.map(({ key, value }) => ({
      id: String(valueOf(key, document)),
      key,
      node: value,
    }))
  const items = isSeq(collection) ? collection.items : []
  return idsOf(items.map((item) => valueOf(item, document))).map((id, index) => ({ id, node: items[index] }))
}

/** A repeated one is numbered. */
function idsOf(values: readonly unknown[]): string[] {
  const names = values.map((value) => {
    const name = isRecord(value) ? (value.name ?? value.title ?? value) : value
    return typeof name === 'string' ? name : JSON.stringify(name)
  })
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length
    return earlier > 0 ? `${name} (${earlier + 1})` : name
  })
}
