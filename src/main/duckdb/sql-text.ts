import { literal, type SqlValue } from './quote'

// Strings, quoted names, comments and words are matched whole, so that nothing inside them is taken for code.
const TOKEN = new RegExp(
  [
    String.raw`[eE]'(?:[^'\\]|\\.|'')*'`,
    `'(?:[^']|'')*'`,
    `"(?:[^"]|"")*"`,
    String.raw`--[^\n\r]*`,
    String.raw`/\*.*?\*/`,
    String.raw`\$(?<tag>[A-Za-z_]\w*)?\$.*?\$\k<tag>\$`,
    String.raw`\$\w+`,
    String.raw`\w[\w$]*`,
    ';',
  ].join('|'),
  'gs',
)

/** Replaces each `$name` with the value that `valueOf` gives for it. */
export function bindParameters(sql: string, valueOf: (name: string, offset: number) => SqlValue): string {
  return sql.replace(TOKEN, (token: string, _tag: unknown, offset: number) =>
    /^\$\w+$/.test(token) ? literal(valueOf(token.slice(1), offset)) : token,
  )
}

/** Blanks the semicolons of a statement, so that it can be nested. Offsets stay as they are. */
export function withoutTerminator(sql: string): string {
  return sql.replace(TOKEN, (token) => (token === ';' ? ' ' : token))
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length
}
