import { fromProblem, type Problem } from '@shared/errors'
import { listLiteral } from '../../duckdb/quote'
import type { FileClues, Part, ReadContext, Reader } from '../model'
import { Clue, cluesSql, NOTATION_CLUES, typeFromClues } from '../values/clues'
import { type Expected, expectedOf, type Notation, widen } from '../values/column-types'
import { type ColumnClues, dateOrders, decide, decimals, type Example } from '../values/notation'
import { byPart, cellsOfColumns, declaredColumns, unusedColumnsTellNotation } from './column-cells'
import type { ExtraColumn } from './extra-columns'
import { extraFields } from './match-columns'

/** What all the values of one part say about how to read it. */
export interface Survey {
  /** Where the source takes extra columns. One that has a problem is a string. */
  extras?: ExtraColumn[]
  /** By column name in lower case. */
  notations: Map<string, Notation>
  /** Open questions and contradictions. A load stops at the first, while browsing carries on. */
  problems: Problem[]
  /** The same, by column name in lower case. */
  problemOf: Map<string, Problem>
  /** To keep for when the file grows. Absent where its values are all plain. */
  clues?: FileClues
  /** Whether a grown file's new lines could change how its earlier ones are read. */
  changesEarlierRows: boolean
}

const UNPLAIN = NOTATION_CLUES & ~(Clue.point | Clue.loneDot)

/** Scans every row of a batch, never a sample. What it finds for a part depends on that file alone. */
export async function surveyValues(
  context: ReadContext,
  reader: Reader,
  parts: readonly Part[],
): Promise<Survey[]> {
  const { spec } = context
  const extrasOf = reader.fields.map((fields) =>
    spec.extra_columns || unusedColumnsTellNotation(spec, reader) ? [...extraFields(spec, fields)] : [],
  )
  const untyped = extrasOf
    .flat()
    .filter(([, fields]) => fields.some((field) => field.knownType === undefined))
  const extras = [
    ...new Map(untyped.map(([name]) => [name.toLowerCase(), { name, type: 'string' }])).values(),
  ]
  const examples = await findExamples(context, reader, extras)
  const declared = new Set(Object.keys(spec.columns).map((name) => name.toLowerCase()))

  return parts.map((part, index): Survey => {
    const earlier = new Map(part.cluesBefore)
    const names = [...Object.keys(spec.columns), ...(extrasOf[index] ?? []).map(([name]) => name)]
    const columns = names.map((name): ColumnClues => {
      const key = name.toLowerCase()
      const found = examples.get(`${index} ${key}`) ?? []
      const clues = union(found) | (earlier.get(key) ?? 0)
      return { name, clues: declared.has(key) ? clues & NOTATION_CLUES : clues, examples: found }
    })
    const { notations, problems } = decideColumns(context, columns, declared)
    const plain = !(union(columns) & UNPLAIN)
    const clues = columns.map(({ name, clues }): FileClues[number] => [name.toLowerCase(), clues])
    const typeOf = (name: string): string | null => {
      const key = name.toLowerCase()
      if (problems.has(key)) return 'string'
      return typeFromClues(
        union(examples.get(`${index} ${key}`) ?? []),
        notations.get(key)?.decimal ?? 'point',
      )
    }
    return {
      extras: spec.extra_columns
        ? extrasOf[index]?.map(([name, fields]) => ({
            name,
            type: fields
              .map(({ knownType }) => (knownType === undefined ? typeOf(name) : knownType))
              .reduce(widen, null),
          }))
        : undefined,
      notations,
      problems: [...problems.values()].map((problem) => ({ ...problem, file: part.file.path })),
      problemOf: problems,
      clues: plain ? undefined : clues,
      changesEarlierRows:
        part.start > 0 && !plain && clues.some(([key, bits]) => bits !== (earlier.get(key) ?? 0)),
    }
  })
}

export function assertSettled(surveys: Iterable<Survey>): void {
  for (const { problems } of surveys) if (problems[0]) throw fromProblem(problems[0])
}

function union(items: readonly { clues: number }[]): number {
  return items.reduce((all, { clues }) => all | clues, 0)
}

function decideColumns(
  { source, spec }: ReadContext,
  columns: readonly ColumnClues[],
  declared: ReadonlySet<string>,
): { notations: Map<string, Notation>; problems: Map<string, Problem> } {
  const typed = columns.filter(
    ({ name, clues }) => declared.has(name.toLowerCase()) || typeFromClues(clues, 'point') !== 'string',
  )
  const setting = { source, spec, fileClues: union(typed) }
  const notations = new Map<string, Notation>()
  const problems = new Map<string, Problem>()
  for (const column of typed) {
    const [decimal, order] = [decide(decimals, column, setting), decide(dateOrders, column, setting)]
    const problem = decimal.problem ?? order.problem
    const key = column.name.toLowerCase()
    if (!spec.extra_columns && !declared.has(key)) continue
    if (problem) problems.set(key, problem)
    else notations.set(key, { decimal: decimal.value, dateOrder: order.value })
  }
  return { notations, problems }
}

/** By part and column. The cells are stacked into one column, so that a wide file needs no more SQL. */
async function findExamples(
  { connection, spec }: ReadContext,
  reader: Reader,
  extras: readonly { name: string; type: string }[],
): Promise<Map<string, Example[]>> {
  const declaredCount = declaredColumns(spec).length
  const targets = cellsOfColumns(spec, reader, extras).flatMap((target, index) => {
    const expected: Expected | null = index < declaredCount ? expectedOf(target.type) : 'unknown'
    return expected ? [{ target, expected }] : []
  })
  const examples = new Map<string, Example[]>()
  if (targets.length === 0) return examples
  const texts = targets.map(({ target, expected }) =>
    byPart(target, reader, ({ sql, type, native }) => {
      if (type !== 'string') return 'NULL::VARCHAR'
      if (!native || expected === 'time') return sql
      // A number of the format's own tells its type, and nothing of how the text beside it is written.
      const standIn =
        expected === 'unknown' ? `if(regexp_full_match(${sql}, '-?\\d+'), ${sql}, 'nan')` : 'NULL'
      return `CASE WHEN ${native} THEN ${standIn} ELSE ${sql} END`
    }),
  )
  const rows = await connection.tuples<[number, number, number, string, number | null]>(`
    SELECT part::INTEGER, target::INTEGER, clues::INTEGER, left(arg_min(written, position), 100), min(line)::DOUBLE
    FROM (
      SELECT *, ${cluesSql('written', 'expected')} AS clues
      FROM (
        SELECT part, position, line, unnest(range(${targets.length})) AS target,
          unnest(${listLiteral(targets.map(({ expected }) => expected))}) AS expected,
          unnest([${texts.join(', ')}]::VARCHAR[]) AS written
        FROM (${await reader.careful()}) WHERE fault IS NULL)
      WHERE written IS NOT NULL)
    GROUP BY part, target, clues ORDER BY min(position)`)
  for (const [part, target, clues, text, line] of rows) {
    const key = `${part} ${targets[target]?.target.name.toLowerCase()}`
    examples.set(key, [...(examples.get(key) ?? []), { clues, text, line }])
  }
  return examples
}
