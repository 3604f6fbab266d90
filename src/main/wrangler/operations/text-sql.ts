import { identifier } from '../../duckdb/quote'

export function asText(column: string): string {
  return `CAST(${identifier(column)} AS VARCHAR)`
}

/** A regular expression that matches just this text. */
export function exactPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
}
