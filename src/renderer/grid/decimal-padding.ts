import type { Cell } from '@shared/columns'

/** A longer fraction sets no place for the point, or one odd value would push its whole column aside. */
const SHORT_NUMBER = /^-?[\d,]+(\.\d{1,4})?$/

/** How many characters of room each number needs after it, for the decimal points of a column to line up. */
export function decimalPadding(texts: readonly (Cell | undefined)[]): number[] {
  const fractions = texts.map((text) => {
    const match = SHORT_NUMBER.exec(text ?? '')
    return match ? (match[1]?.length ?? 0) : undefined
  })
  const longest = Math.max(0, ...fractions.map((length) => length ?? 0))
  return fractions.map((length = longest) => longest - length)
}
