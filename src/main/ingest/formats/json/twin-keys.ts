import type { SourceSpec } from '@shared/pipeline/source-schema'
import { groupBy } from '../../../system/group-by'
import { isRecord } from '../../../system/is-record'
import { parseJson } from '../../../system/parse-json'
import type { Field } from '../../model'
import { acceptedNames, looseName } from '../field-names'

// Keys such as `b` and `B` are two fields. A declared column takes either spelling only where it could not be meant
// for just one of them: that is, unless some record has both, or the source declares both.

const HEAD_CHARACTERS = 2 ** 15

/** The names that differ from another of them only in case or punctuation. */
export function twinsAmong(names: Iterable<string>): Set<string> {
  return new Set(groupBy([...new Set(names)], looseName).flatMap((group) => (group.length > 1 ? group : [])))
}

/**
 * For each kind of record at the start of JSON lines, its keys that have a twin. The lines that such a file gains
 * are read by themselves, and may have only one of a pair. Undefined where there are no twins.
 */
export function twinKeysOfLines(head: string): string[][] | undefined {
  const text = head.slice(0, HEAD_CHARACTERS)
  if (twinsAmong(text.match(/"[^"\n]*":/g) ?? []).size === 0) return undefined
  const records = text.split('\n').map(parseJson).filter(isRecord).map(Object.keys)
  const twins = twinsAmong(records.flat())
  const kinds = records
    .map((keys) => keys.filter((key) => twins.has(key)).sort())
    .filter((keys) => keys.length > 0)
  return kinds.length > 0
    ? [...new Map(kinds.map((keys) => [JSON.stringify(keys), keys])).values()]
    : undefined
}

/** The names that a source declares in more than one spelling. */
export function declaredTwins({ columns }: SourceSpec): Set<string> {
  return twinsAmong(Object.entries(columns).flatMap(([name, column]) => acceptedNames(name, column)))
}

/** Puts twins in one order, lower case first, so that the same one keeps the plain name in every file. */
export function withTwinsInOrder<Kind extends Field>(fields: readonly Kind[]): Kind[] {
  const twins = twinsAmong(fields.map(({ name }) => name))
  if (twins.size === 0) return [...fields]
  const waiting = fields
    .filter(({ name }) => twins.has(name))
    .sort((a, b) => Number(a.name < b.name) - Number(a.name > b.name))
  const next = (name: string): Kind[] =>
    waiting.splice(
      waiting.findIndex((other) => looseName(other.name) === looseName(name)),
      1,
    )
  return fields.flatMap((field) => (twins.has(field.name) ? next(field.name) : [field]))
}
