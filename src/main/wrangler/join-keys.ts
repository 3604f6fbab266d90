import { type Column, isNumeric, METADATA_COLUMNS } from '@shared/columns'
import type { JoinMatches } from '@shared/contract/wrangler'
import type { JoinKey } from '@shared/wrangler/row-steps'
import type { Connection } from '../duckdb/connection'
import { requireColumn } from './check-columns'
import { keySql } from './operations/rows'

interface Side {
  sql: string
  columns: Column[]
}

export interface JoinSides {
  left: Side
  right: Side
  /** The name of the right side. */
  table: string
}

const LEFT_SAMPLE = 2000
const RIGHT_SAMPLE = 100_000
const MOST_CANDIDATES = 40
const EXAMPLES = 3

export async function countMatches(
  connection: Connection,
  { left, right }: JoinSides,
  keys: readonly JoinKey[],
): Promise<JoinMatches> {
  for (const key of keys) {
    requireColumn(left.columns, key.left)
    requireColumn(right.columns, key.right)
  }
  const counted = (side: 'left' | 'right', { sql }: Side): string => `
    SELECT ${keys.map((key, index) => `${keySql(key, side)} AS k${index}`).join(', ')}, count(*) AS n
    FROM (${sql}\n) GROUP BY ALL`
  const here = keys.map((_, index) => `l.k${index}`)
  const isUnmatched = ['r.n IS NULL', ...here.map((key) => `${key} IS NOT NULL`)].join(' AND ')
  const [matches] = await connection.rows<JoinMatches>(`
    SELECT coalesce(sum(l.n), 0)::DOUBLE AS rows,
      coalesce(sum(l.n) FILTER (r.n > 0), 0)::DOUBLE AS matched,
      coalesce(sum(l.n) FILTER (r.n > 1), 0)::DOUBLE AS repeated,
      coalesce(max_by(left(concat_ws(', ', ${here.join(', ')}), 40), l.n, ${EXAMPLES}) FILTER (${isUnmatched}), []) AS unmatched
    FROM (${counted('left', left)}) AS l
    LEFT JOIN (${counted('right', right)}) AS r ON ${here.map((key, index) => `${key} = r.k${index}`).join(' AND ')}`)
  return matches as JoinMatches
}

/** The pair of columns that matches the most rows once each. Alike names count for it, and are enough alone. */
export async function suggestKey(connection: Connection, sides: JoinSides): Promise<JoinKey | null> {
  const sample = (side: Side, rows: number): Side => ({ ...side, sql: `FROM (${side.sql}\n) LIMIT ${rows}` })
  const samples = {
    ...sides,
    left: sample(sides.left, LEFT_SAMPLE),
    right: sample(sides.right, RIGHT_SAMPLE),
  }
  let best: { key: JoinKey; score: number } | undefined
  for (const { key, isNamed, isText } of candidates(sides)) {
    const exact = await countMatches(connection, samples, [key])
    const looseKey = { ...key, ignore_case: true }
    const loose =
      isText && exact.matched < exact.rows ? await countMatches(connection, samples, [looseKey]) : exact
    // Where the other table tells keys apart by case, ignoring it would repeat rows.
    const isLoose = loose.matched > exact.matched && loose.repeated <= exact.repeated
    const { rows, matched, repeated } = isLoose ? loose : exact
    const share = (matched - repeated * 0.75) / Math.max(rows, 1)
    if (!isNamed && share < 0.5) continue
    const score = share + (isNamed ? 0.25 : 0)
    if (!best || score > best.score) best = { key: isLoose ? looseKey : key, score }
    if (isNamed && share === 1) break
  }
  return best?.key ?? null
}

/** Alike names first. Numbers and dates overlap by chance, so under other names only text is tried. */
function candidates({
  left,
  right,
  table,
}: JoinSides): { key: JoinKey; isNamed: boolean; isText: boolean }[] {
  const own = ({ columns }: Side): Column[] => columns.filter(({ name }) => !METADATA_COLUMNS.includes(name))
  const pairs = own(left).flatMap((here) =>
    own(right).flatMap((there) => {
      const isComparable = here.kind === there.kind || (isNumeric(here.kind) && isNumeric(there.kind))
      const likeness = nameLikeness(here.name, there.name, table)
      const isText = here.kind === 'text'
      if (!isComparable || (likeness === 0 && !isText)) return []
      return { key: { left: here.name, right: there.name }, likeness, isNamed: likeness > 0, isText }
    }),
  )
  return pairs.sort((a, b) => b.likeness - a.likeness).slice(0, MOST_CANDIDATES)
}

/** `customer_id` means the `id` of `customers` more surely than `id` does. */
function nameLikeness(left: string, right: string, table: string): number {
  const [here = '', there = '', owner = ''] = [left, right, table].map((name) =>
    name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ''),
  )
  const subject = here.endsWith(there) ? here.slice(0, here.length - there.length) : here
  if (subject.length > 2 && owner.includes(subject.replace(/y$/, '')) && (subject !== here || there === 'id'))
    return 3
  if (here !== there) return 0
  return /.(id|key|code)$/.test(here) ? 2 : 1
}
