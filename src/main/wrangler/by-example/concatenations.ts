import { literal } from '../../duckdb/quote'
import { cheapest, type Piece, type Rule } from './rule'
import { formatted } from './time-rules'

type Segment = Piece | string

interface Chain {
  segments: Segment[]
  cost: number
}

const KEPT_CHAINS = 40
const MAX_SEGMENTS = 16
/** Bounds the search by work rather than by the clock, so that a busy machine gives the same answer. */
const MAX_EXTENSIONS = 400_000
const JOIN_COST = 0.6

/**
 * The cheapest ways to spell every wanted value from pieces and constants. A state is how much of each value is
 * spelled, as in Gulwani, "Automating string processing in spreadsheets using input-output examples" (2011).
 */
export function concatenations(pieces: readonly Piece[], wanted: readonly string[]): Rule[] {
  const known = new Map<string, Chain[]>()
  let extensions = 0

  function finish(offsets: number[]): Chain[] {
    const rests = wanted.map((value, row) => value.slice(offsets[row]))
    if (rests.every((rest) => rest === '')) return [{ segments: [], cost: -JOIN_COST }]
    const cached = known.get(offsets.join())
    if (cached) return cached
    const chains: Chain[] = []
    const fitting = pieces.filter(({ values }) => values.every((value, row) => rests[row]?.startsWith(value)))
    for (const segment of [...cheapest(fitting, KEPT_CHAINS * 2), ...commonPrefixes(rests)]) {
      if (extensions > MAX_EXTENSIONS) break
      const isConstant = typeof segment === 'string'
      const cost = JOIN_COST + (isConstant ? constantCost(segment) : segment.cost)
      const next = offsets.map((at, row) => at + (isConstant ? segment : (segment.values[row] ?? '')).length)
      for (const tail of finish(next)) {
        extensions++
        if (tail.segments.length === MAX_SEGMENTS) continue
        if (isConstant && typeof tail.segments[0] === 'string') continue
        chains.push({ segments: [segment, ...tail.segments], cost: cost + tail.cost })
      }
    }
    const best = cheapest(chains, KEPT_CHAINS)
    known.set(offsets.join(), best)
    return best
  }

  const chains = finish(wanted.map(() => 0))
  const constant = chains.findIndex(({ segments }) => segments.every((part) => typeof part === 'string'))
  // What costs more than a constant is a coincidence. A constant fits any one example, so it takes two.
  const plausible = constant < 0 ? chains : chains.slice(0, constant + (wanted.length > 1 ? 1 : 0))
  return plausible.map(toRule)
}

function commonPrefixes([first = '', ...others]: string[]): string[] {
  const prefixes: string[] = []
  for (const character of first) {
    const prefix = (prefixes.at(-1) ?? '') + character
    if (!others.every((other) => other.startsWith(prefix))) break
    prefixes.push(prefix)
  }
  return prefixes
}

/** Punctuation is usually typed, while letters and above all digits usually come from the row. */
function constantCost(text: string): number {
  const letters = text.match(/\p{L}/gu)?.length ?? 0
  const digits = text.match(/\p{N}/gu)?.length ?? 0
  return (letters + digits > 0 ? 3.5 : 0) + letters * 2.2 + digits * 3.5 + text.length * 0.2
}

function toRule({ segments, cost }: Chain): Rule {
  const terms = mergeFormats(segments).map((segment) =>
    typeof segment === 'string' ? { sql: literal(segment), words: `“${segment}”` } : segment,
  )
  return {
    sql: terms.map(({ sql }) => sql).join(' || '),
    words: terms.map(({ words }) => words).join(' + '),
    cost,
  }
}

/** Fields of one time, with the punctuation between them, become one format. */
function mergeFormats(segments: readonly Segment[]): Segment[] {
  const merged: Segment[] = []
  for (const segment of segments) {
    const last = merged.at(-1)
    // Other characters have meanings of their own in DuckDB's or Spark's formats.
    const gap = typeof last === 'string' && /^[ ,./:_-]+$/.test(last) ? last : ''
    const start = gap ? -2 : -1
    const earlier = merged.at(start)
    const before = typeof earlier === 'object' ? earlier.format : undefined
    if (typeof segment === 'object' && before && before.time === segment.format?.time) {
      const format = { time: before.time, pattern: before.pattern + gap + segment.format.pattern }
      merged.splice(start, 2, { ...segment, ...formatted(format.time, format.pattern), format })
    } else merged.push(segment)
  }
  return merged
}
