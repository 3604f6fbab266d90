import { literal } from '../../../duckdb/quote'
import { LIMITS } from '../../../system/limits'

export const TOO_DEEP = `The JSON is nested more than ${LIMITS.jsonDepth} levels deep.`

/** Each removes the innermost level. Most documents have none left after these, which makes the count cheap. */
const PEELS = 8

const STRING = String.raw`"(?:[^"\\]|\\.)*"`
const OTHER = String.raw`[^\[\]{}"]`

/** Nesting of a bounded depth is a regular language, which RE2 checks in one quick pass. */
function nestedAtMost(depth: number): string {
  const inner = depth > 0 ? String.raw`|[\[{]${nestedAtMost(depth - 1)}[\]}]` : ''
  return `(?:${OTHER}|${STRING}${inner})*`
}

/** SQL that tells whether JSON text is nested past the limit, which would overflow the stack of DuckDB's JSON functions. */
export function isTooDeep(text: string): string {
  const limit = LIMITS.jsonDepth
  const others = literal(`(?:${STRING}|${OTHER})+`)
  const brackets = `replace(replace(regexp_replace(${text}, ${others}, '', 'g'), '{', '['), '}', ']')`
  const peeled = `${'replace('.repeat(PEELS)}${brackets}${", '[]', '')".repeat(PEELS)}`
  const deepest = `list_reduce(
    list_transform(string_split(rest, ''), lambda bracket: CASE bracket WHEN '[' THEN 1 ELSE -1 END),
    lambda depth, step: CASE WHEN depth > ${limit - PEELS} THEN depth ELSE depth + step END)`
  return `CASE
    WHEN strlen(${text}) <= ${limit} THEN false
    WHEN regexp_full_match(${text}, ${literal(nestedAtMost(PEELS))}) THEN false
    WHEN strlen(${text}) - strlen(replace(replace(${text}, '{', ''), '[', '')) <= ${limit} THEN false
    ELSE list_transform([${peeled}], lambda rest: CASE
      WHEN rest = '' THEN false
      WHEN contains(rest, repeat('[', ${limit})) THEN true
      ELSE ${deepest} > ${limit - PEELS} END)[1]
    END`
}
