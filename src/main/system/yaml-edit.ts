import { Document, isAlias, isCollection, isMap, isNode, isScalar, isSeq, type Node, visit } from 'yaml'
import { isRecord } from './is-record'

/** A collection of plain values that fits in this many characters is written on one line. */
const FLOW_WIDTH = 70

type Settings = Record<string, unknown>

/** Ignores the order of keys, and keys that are undefined. */
function canonical(value: unknown): string | undefined {
  return JSON.stringify(value, (_, part: unknown) =>
    isRecord(part) ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))) : part,
  )
}

function nodeOf(document: Document, value: unknown): Node {
  const node = document.createNode(value, { aliasDuplicateObjects: false })
  visit(node, {
    Collection(_, collection) {
      const values = isMap(collection) ? collection.items.map((pair) => pair.value) : collection.items
      collection.flow = values.every(isScalar) && JSON.stringify(collection).length <= FLOW_WIDTH
    },
  })
  return node
}

export function yamlText(settings: Settings): string {
  const document = new Document()
  document.contents = Object.assign(nodeOf(document, settings), { flow: false })
  return document.toString({ lineWidth: 0, flowCollectionPadding: false })
}

/**
 * Changes a document that means `before` into one that means `after`. Whatever is the same in both keeps its
 * spelling and its comments, even where it has moved within a list.
 */
export function editYaml(document: Document, before: Settings, after: Settings): void {
  // An alias would follow a change to its anchor, and be left dangling by its removal.
  visit(document, {
    Alias: (_, alias) => {
      const copy = alias.resolve(document)?.clone() as Node | undefined
      return copy && !isAlias(copy) ? Object.assign(copy, { anchor: undefined }) : undefined
    },
  })

  function edited(node: unknown, old: unknown, next: unknown): unknown {
    if (isNode(node) && canonical(old) === canonical(next)) return node
    if (isMap(node) && isRecord(old) && isRecord(next)) {
      for (const key of Object.keys({ ...old, ...next })) {
        if (next[key] === undefined) node.delete(key)
        else if (canonical(old[key]) !== canonical(next[key]))
          node.set(key, edited(node.get(key, true), old[key], next[key]))
      }
      return node
    }
    if (
      isSeq(node) &&
      Array.isArray(old) &&
      Array.isArray(next) &&
      node.items.length === old.length &&
      old.length > 0
    ) {
      const pairs = pairItems(old, next)
      node.items = next.map((item, index) => {
        const source = pairs[index] ?? -1
        return edited(node.items[source], old[source], item)
      })
      return node
    }
    const fresh = nodeOf(document, next)
    if (isScalar(node) || isCollection(node))
      Object.assign(fresh, { comment: node.comment, commentBefore: node.commentBefore })
    return fresh
  }
  edited(document.contents, before, after)
}

/** For each new item, the index of the old one that it most likely was: the one that shares most settings with it. */
function pairItems(old: readonly unknown[], next: readonly unknown[]): (number | undefined)[] {
  const parts = (item: unknown): (string | undefined)[] =>
    (isRecord(item) ? Object.entries(item).filter(([, value]) => value !== undefined) : [item]).map(canonical)
  const oldParts = old.map(parts)
  const candidates = next.map(parts).flatMap((own, to) =>
    oldParts.map((other, from) => {
      const shared = own.filter((part) => other.includes(part))
      return { from, to, likeness: shared.join('').length }
    }),
  )
  const pairs: (number | undefined)[] = []
  for (const { from, to, likeness } of candidates.sort((a, b) => b.likeness - a.likeness)) {
    if (likeness > 0 && pairs[to] === undefined && !pairs.includes(from)) pairs[to] = from
  }
  return pairs
}
