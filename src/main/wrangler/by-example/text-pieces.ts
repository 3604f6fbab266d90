import { plural } from '@shared/plural'
import { cheapest, type Piece, type Rule } from './rule'
import { derive, replacements, textParts } from './text-parts'

const MAX_PARTS = 600
const MAX_SLICED_PARTS = 40
/** Positions further in than this are found by a delimiter, not by counting. */
const MAX_POSITION = 40

/** The pieces of a column's text that occur in every wanted value. */
export function textPieces(text: Piece, wanted: readonly string[]): Piece[] {
  const lowered = wanted.map((value) => value.toLowerCase())
  const occurs = ({ values }: Piece): boolean =>
    values.some(Boolean) && values.every((value, row) => lowered[row]?.includes(value.toLowerCase()))
  const parts = textParts(text)
  return [
    ...[text, ...parts, ...cheapest(parts, MAX_SLICED_PARTS).flatMap(textParts)],
    ...replacements(text, wanted.join('')),
    ...cheapest([text, ...parts], MAX_SLICED_PARTS).flatMap(ends),
    ...middles(text),
    ...parts.filter(({ values }) => values.every((value) => /^\d{7,}$/.test(value))).flatMap(middles),
  ]
    .filter(occurs)
    .sort((a, b) => a.cost - b.cost)
    .slice(0, MAX_PARTS)
    .flatMap(cases)
}

/** Whole numbers that the text holds, such as 42 in INV-0042. */
export function integerRules(text: Piece, wanted: readonly string[]): Rule[] {
  const parts = textParts(text)
  const fitting = [text, ...parts, ...ends(text), ...middles(text)].filter(({ values }) =>
    values.every((value, row) => /^\d+$/.test(value) && value.replace(/^0+\B/, '') === wanted[row]),
  )
  return cheapest(fitting, 10).map(({ sql, words, cost }) => ({
    sql: `TRY_CAST(${sql} AS BIGINT)`,
    words: `${words}, as a number`,
    cost: cost + 0.9,
  }))
}

/** DuckDB counts code points, where JavaScript's strings count UTF-16 units. */
function slice(start: number, end?: number): (value: string) => string {
  return (value) => Array.from(value).slice(start, end).join('')
}

function positions({ values }: Piece): number[] {
  const longest = Math.max(...values.map((value) => Array.from(value).length))
  return Array.from({ length: Math.min(longest - 1, MAX_POSITION) }, (_, index) => index + 1)
}

function ends(text: Piece): Piece[] {
  const { sql, words } = text
  return positions(text).flatMap((count) => {
    const some = count === 1 ? 'character' : plural(count, 'character')
    const [first, last] = [`the first ${some} of ${words}`, `the last ${some} of ${words}`]
    const [rest, most] = [`${words} without its first ${some}`, `${words} without its last ${some}`]
    return [
      derive(text, `substring(${sql}, 1, ${count})`, first, count === 1 ? 1 : 2.6, slice(0, count)),
      derive(text, `right(${sql}, ${count})`, last, 2.8, slice(-count)),
      derive(text, `substring(${sql}, ${count + 1})`, rest, 3, slice(count)),
      derive(text, `left(${sql}, greatest(length(${sql}) - ${count}, 0))`, most, 3.2, slice(0, -count)),
    ]
  })
}

function middles(text: Piece): Piece[] {
  const all = positions(text)
  return all.flatMap((start) =>
    all
      .filter((end) => end > start)
      .map((end) =>
        derive(
          text,
          `substring(${text.sql}, ${start + 1}, ${end - start})`,
          `${plural(end - start, 'character')} of ${text.words} from position ${start + 1}`,
          3.4,
          slice(start, end),
        ),
      ),
  )
}

function cases(text: Piece): Piece[] {
  const { sql, words } = text
  const changed = [
    derive(text, `upper(${sql})`, `${words}, in upper case`, 0.5, (value) => value.toUpperCase()),
    derive(text, `lower(${sql})`, `${words}, in lower case`, 0.5, (value) => value.toLowerCase()),
    derive(
      text,
      `upper(substring(${sql}, 1, 1)) || lower(substring(${sql}, 2))`,
      `${words}, capitalized`,
      0.8,
      (value) => slice(0, 1)(value).toUpperCase() + slice(1)(value).toLowerCase(),
    ),
  ]
  return [text, ...changed.filter(({ values }) => values.some((value, row) => value !== text.values[row]))]
}
