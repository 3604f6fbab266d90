/** What a cell looks like. It only tells headers from rows; reading the value is left to its column's type. */
export type CellKind = 'empty' | 'number' | 'time' | 'boolean' | 'text'

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?'

const SHAPES: [CellKind, RegExp][] = [
  ['empty', /^(?:|na|n\/a|#n\/a|nan|null|-)$/i],
  ['time', /^(?:\d{1,4}([-/.])\d{1,2}\1\d{1,4}(?:$|[ T,])|\d{1,2}:\d\d)/],
  ['time', new RegExp(`^(?:[a-z]{3,9},? )?(?:\\d{1,2}[ -]${MONTH}|${MONTH} \\d{1,2}),?[ -]\\d{2,4}`, 'i')],
  ['number', /^[-+−(\p{Sc}\s]*[.,]?\d[\d.,'’\s]*(?:e[-+]?\d+)?[)%\p{Sc}\s]*$/iu],
  ['boolean', /^(?:true|false)$/i],
]

export function cellKind(cell = ''): CellKind {
  for (const shape of SHAPES) if (shape[1].test(cell)) return shape[0]
  return 'text'
}

export function isValue(kind: CellKind): boolean {
  return kind !== 'text' && kind !== 'empty'
}

/** The commonest item. Among equals, the one that reached that count last. */
export function commonest<Item>(items: readonly Item[]): Item | undefined {
  const counts = new Map<Item, number>()
  let best: Item | undefined
  let most = 0
  for (const item of items) {
    const count = (counts.get(item) ?? 0) + 1
    counts.set(item, count)
    if (count >= most) [best, most] = [item, count]
  }
  return best
}
