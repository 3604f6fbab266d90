export interface SqlToken {
  text: string
  start: number
  end: number
}

const COMMENT_DEPTH = 32

/** DuckDB's block comments nest. A pattern cannot count, so it spells out each level. */
function blockComment(depth: number): string {
  const inner = depth > 1 ? `|${blockComment(depth - 1)}` : ''
  return String.raw`/\*(?:[^*/]|\*(?!/)|/(?!\*)${inner})*\*/`
}

/** Matches strings, quoted names, comments and words whole, so that nothing inside them is taken for code. */
export const SQL_TOKEN = new RegExp(
  [
    String.raw`[eE]'(?:[^'\\]|\\.|'')*'`,
    `'(?:[^']|'')*'`,
    `"(?:[^"]|"")*"`,
    String.raw`--[^\n\r]*`,
    blockComment(COMMENT_DEPTH),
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

/** The name that a token stands for, quoted or not. */
export function unquote(token: string): string {
  return token.startsWith('"') ? token.replace(/^"|"$/g, '').replaceAll('""', '"') : token
}
