export interface SqlToken {
  text: string
  start: number
  end: number
}

/** Matches strings, quoted names, comments and words whole, so that nothing inside them is taken for code. */
export const SQL_TOKEN = new RegExp(
  [
    String.raw`[eE]'(?:[^'\\]|\\.|'')*'`,
    `'(?:[^']|'')*'`,
    `"(?:[^"]|"")*"`,
    String.raw`--[^\n\r]*`,
    String.raw`/\*.*?\*/`,
    String.raw`\$(?<tag>[A-Za-z_]\w*)?\$.*?\$\k<tag>\$`,
    String.raw`\$\w+`,
    String.raw`(?:[\w$]|[^\s!-~])+`,
    '=>',
    String.raw`\S`,
  ].join('|'),
  'gs',
)

/** The tokens of `sql`, without its comments. */
export function sqlTokens(sql: string): SqlToken[] {
  return [...sql.matchAll(SQL_TOKEN)]
    .filter(([text]) => !/^(--|\/\*)/.test(text))
    .map(({ 0: text, index }) => ({ text, start: index, end: index + text.length }))
}
