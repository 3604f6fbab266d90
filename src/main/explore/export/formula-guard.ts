import { isNumeric, isTemporal, type Column } from '@shared/columns'
import { identifier, literal } from '../../duckdb/quote'

/** How a cell begins that a spreadsheet would run, after OWASP's "CSV Injection". Valid in RE2 too. */
export const FORMULA_START = /^(\s*[=+@-]|[\t\r])/

/** A SELECT in which a value or a heading that begins like a formula has an apostrophe before it. */
export function guardFormulas(select: string, columns: readonly Column[]): string {
  const guarded = columns.map(({ name, kind }) => {
    const value =
      isNumeric(kind) || isTemporal(kind)
        ? identifier(name)
        : `regexp_replace(CAST(${identifier(name)} AS VARCHAR), ${literal(FORMULA_START.source)}, '''\\0')`
    return `${value} AS ${identifier(FORMULA_START.test(name) ? `'${name}` : name)}`
  })
  return `SELECT ${guarded.join(', ')} FROM (${select}\n) AS unguarded`
}
