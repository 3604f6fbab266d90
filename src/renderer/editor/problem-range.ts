import type { Text } from '@codemirror/state'

/** The word at a line and column, or the whole line. Columns count characters; the editor counts UTF-16 units. */
export function problemRange(text: Text, lineNumber: number, column?: number): { from: number; to: number } {
  const line = text.line(Math.min(lineNumber, text.lines))
  if (column === undefined) return { from: line.from, to: line.to }
  const before = Array.from(line.text)
    .slice(0, column - 1)
    .join('')
  const [word = ''] = /^("[^"]*"|'[^']*'|[\p{L}\p{N}_]+|.)/u.exec(line.text.slice(before.length)) ?? []
  const from = line.from + before.length
  return { from, to: from + word.length }
}
