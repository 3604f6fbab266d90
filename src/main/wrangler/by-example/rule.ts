/** One way to compute a value from a row. */
export interface Rule {
  sql: string
  /** A noun phrase, such as "the hour of timestamp". */
  words: string
  /** How unlikely it is that a person means this. A whole column costs about 1. */
  cost: number
}

/** A rule that gives text, and so can be joined to others. */
export interface TextRule extends Rule {
  /** Set for a field of a date, so that neighbouring fields become one `strftime`. */
  format?: { time: Rule; pattern: string }
}

export interface Piece extends TextRule {
  /** What it gives for each example. */
  values: string[]
}

/** What one reading of a column, as a time or a number, offers. */
export interface Rules {
  /** Whole answers, which keep their type. */
  typed: Rule[]
  text: TextRule[]
}

export function cheapest<Item extends { cost: number }>(items: readonly Item[], count: number): Item[] {
  return [...items].sort((a, b) => a.cost - b.cost).slice(0, count)
}
