const BEFORE_FIELD = /[,;\t| \r\n\uFEFF]/
const LONE_RETURN = /\r(?!\r?\n)/

/** Where there is none, mending changes nothing. It would still look at every quote. */
export function hasLoneReturn(text: string): boolean {
  return LONE_RETURN.test(text)
}

/**
 * Turns each carriage return that ends a line by itself into a line feed, and so keeps the text's length.
 * Takes the text in order, and then nothing. With `quoted`, those inside a quoted CSV field stay.
 */
export function lineEndingMender(quoted: boolean): (text?: string) => string {
  let held = ''
  let before = '\n'
  let inQuotes = false
  let justClosed = false
  return (more) => {
    const all = held + (more ?? '')
    // Whether a carriage return stands alone depends on what follows it.
    let end = all.length
    while (more !== undefined && all[end - 1] === '\r' && all.length - end < 2) end--
    const text = all.slice(0, end)
    held = all.slice(end)
    let closedAt = justClosed ? -1 : -2
    const mended = text.replace(quoted ? /"|\r(?!\r?\n)/g : /\r(?!\r?\n)/g, (found, at: number) => {
      if (found === '\r') return inQuotes ? found : '\n'
      if (inQuotes) closedAt = at
      inQuotes = !inQuotes && (closedAt === at - 1 || BEFORE_FIELD.test(text[at - 1] ?? before))
      return found
    })
    justClosed = closedAt === text.length - 1
    before = text.at(-1) ?? before
    return mended
  }
}
