import { SQL_TOKEN, type SqlToken } from '@shared/sql-tokens'
import { literal, type SqlValue } from './quote'

export interface Place {
  line: number
  column: number
}

/** Replaces each `$name` with the value that `valueOf` gives for it. */
export function bindParameters(sql: string, valueOf: (name: string, offset: number) => SqlValue): string {
  return sql.replace(SQL_TOKEN, (token: string, _tag: unknown, offset: number) =>
    /^\$\w+$/.test(token) ? literal(valueOf(token.slice(1), offset)) : token,
  )
}

/** Blanks the semicolons of a statement, so that it can be nested. Offsets stay as they are. */
export function withoutTerminator(sql: string): string {
  return sql.replace(SQL_TOKEN, (token) => (token === ';' ? ' ' : token))
}

/** Tokens as text, without the comments and line breaks between them. It can be put anywhere, and errors keep their lines. */
export function oneLine(tokens: readonly SqlToken[] = []): string {
  return tokens
    .map(({ start, text }, index) => (start > (tokens[index - 1]?.end ?? start) ? ` ${text}` : text))
    .join('')
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length
}

/** Both count from 1, and the column is in characters. */
export function placeAt(text: string, offset: number): Place {
  const lines = text.slice(0, offset).split('\n')
  return { line: lines.length, column: [...(lines.at(-1) ?? '')].length + 1 }
}

/** DuckDB gives most positions in bytes of UTF-8. */
export function offsetOfByte(text: string, byte: number): number {
  return Buffer.from(text).subarray(0, byte).toString().length
}
