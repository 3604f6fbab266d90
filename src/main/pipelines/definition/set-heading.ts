import { isMap, isNode, isScalar } from 'yaml'
import type { YamlFile } from '../../system/yaml-file'

/** The settings of a pipeline that are a line or two. A new one goes after them, ahead of the long sections. */
const HEADING_KEYS = ['format', 'title', 'description', 'trigger', 'timeout']

/** Null removes the setting, and with it the comments that are about it. */
export function setKeepingComments(
  { document }: YamlFile,
  key: string,
  value: object | string | number | null,
): void {
  if (value === null) return void document.delete(key)
  const old = document.get(key, true)
  if (isMap(old) && typeof value === 'object' && Object.keys(value).some((inner) => old.has(inner))) {
    for (const inner of Object.keys(old.toJSON() as object)) if (!(inner in value)) old.delete(inner)
    for (const [inner, setting] of Object.entries(value)) if (setting !== undefined) old.set(inner, setting)
    return
  }
  const node = document.createNode(value, { flow: true })
  if (isNode(old)) {
    Object.assign(node, { comment: old.comment, commentBefore: old.commentBefore })
    document.set(key, node)
  } else if (isMap(document.contents)) {
    const { items } = document.contents
    const last = items.findLastIndex(
      (item) => isScalar(item.key) && HEADING_KEYS.includes(String(item.key.value)),
    )
    items.splice(last + 1, 0, document.createPair(key, node))
  }
}
