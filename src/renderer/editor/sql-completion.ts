import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete'
import type { Column } from '@shared/columns'
import type { SqlWords } from '@shared/contract/sql'
import { sparkSpellings } from '@shared/spark-spellings'
import { identifier } from '@shared/sql-identifier'
import { sqlTokens, unquote } from '@shared/sql-tokens'
import { typeName } from '@shared/type-names'
import { SQL_KEYWORDS } from './sql-dialect'

export interface SqlCatalog {
  tables: () => Promise<string[]>
  columns: (table: string) => Promise<Column[]>
  /** Columns that the text can use without naming a table. */
  inScope?: Column[]
  words: () => Promise<SqlWords>
}

const BEFORE_TABLE = /^(from|join|describe|summarize)$/i

/** Offers tables, the columns of those that the text names, keywords and functions. */
export async function completeSql(
  catalog: SqlCatalog,
  context: CompletionContext,
): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context
  const tokens = sqlTokens(state.doc.toString())
  const current = tokens.find(
    ({ start, end, text }) => start < pos && pos <= end && /^["\p{L}\w]/u.test(text),
  )
  const from = current?.start ?? pos
  const [qualifier, previous] = [-2, -1].map(
    (back) => tokens.filter(({ end }) => end <= from).at(back)?.text ?? '',
  )
  if (!explicit && (current ? /^\d/.test(current.text) : previous !== '.' || /^\d/.test(qualifier ?? '')))
    return null
  if (previous?.toLowerCase() === 'as') return null

  const [tables, { reserved, functions }] = await Promise.all([catalog.tables(), catalog.words()])
  const names = tokens.map(({ text }) => unquote(text).toLowerCase()).filter((name) => name !== 'as')
  const named = tables.filter((table) => names.includes(table.toLowerCase()))
  const isQuoted = current?.text.startsWith('"') ?? false

  function nameOption(name: string, detail: string, boost: number): Completion {
    const isPlain = /^[a-z_]\w*$/i.test(name) && !reserved.includes(name.toLowerCase())
    const apply = isPlain && !isQuoted ? name : identifier(name)
    return { label: isQuoted ? apply : name, apply, detail, boost }
  }

  async function columnOptions(of: string[]): Promise<Completion[]> {
    const columns = [...(catalog.inScope ?? []), ...(await Promise.all(of.map(catalog.columns))).flat()]
    return columns.map(({ name, type }) => nameOption(name, typeName(type).toLowerCase(), 2))
  }

  async function options(): Promise<Completion[]> {
    if (previous === '.') {
      const alias = unquote(qualifier ?? '').toLowerCase()
      const isMeant = (table: string): boolean =>
        table === alias || names.some((name, index) => name === table && names[index + 1] === alias)
      return columnOptions(named.filter((table) => isMeant(table.toLowerCase())))
    }
    const tableOptions = tables.map((table) => nameOption(table, 'table', 1))
    if (BEFORE_TABLE.test(previous ?? '')) return tableOptions
    return [
      ...(await columnOptions(named)),
      ...tableOptions,
      ...SQL_KEYWORDS.map((word) => ({ label: word.toUpperCase() })),
      ...functions.map((label) => ({ label, detail: 'function', boost: -1 })),
      ...[...sparkSpellings].map(([label, apply]) => ({
        label,
        apply,
        detail: `Spark’s. Here: ${apply}`,
        boost: -2,
      })),
    ]
  }

  // A name in quotes is replaced through its closing quote, which the editor typed by itself.
  const closes = isQuoted && state.sliceDoc(pos, pos + 1) === '"'
  const typed = state.sliceDoc(from, pos).toLowerCase().replace(/^"/, '')
  const ranked = rank(await options(), typed)
  // After a whole word, Enter should begin a line.
  if (!explicit && ranked[0]?.label.toLowerCase() === typed) return null
  return { from, to: closes ? pos + 1 : pos, filter: false, options: ranked }
}

/** The whole word first, then those that begin with it. Loose matches would turn Enter into a surprise. */
function rank(options: Completion[], typed: string): Completion[] {
  const score = ({ label, boost = 0 }: Completion): number => {
    const name = unquote(label).toLowerCase()
    if (name.startsWith(typed)) return (name === typed ? 20 : 10) + boost
    return name.includes(`_${typed}`) || name.includes(` ${typed}`) ? boost : 0
  }
  const distinct = new Map(options.map((option) => [`${option.label}/${option.detail}`, option]))
  return [...distinct.values()].filter((option) => score(option) > 0).sort((a, b) => score(b) - score(a))
}
