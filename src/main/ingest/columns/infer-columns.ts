import type { Corrections, Detected, ImportSettings } from '@shared/contract/import'
import { type Problem, TarnError } from '@shared/errors'
import type { Field, Part, Reader } from '../model'
import { Clue } from '../values/clues'
import { type FoundColumns, type NamedField, nameFields } from './declare-columns'
import { mergeExtraColumns } from './extra-columns'
import type { Survey } from './judge-findings'

export interface InferredColumns {
  found: FoundColumns
  notation: Pick<ImportSettings, 'decimal' | 'date_order'>
  lists: Detected['lists']
  /** By column, why it has no type yet. It is read as text meanwhile. */
  unsettled: Map<string, Problem>
  survey: Survey
}

/** Names and types the columns of one file from all of its values. */
export async function inferColumns(
  surveyOf: (reader: Reader) => Promise<Survey[]>,
  reader: Reader,
  parts: readonly Part[],
  types: Corrections['types'],
): Promise<InferredColumns> {
  const [fields = []] = reader.fields
  const named = nameFields(fields)
  if (named.length === 0)
    throw new TarnError('No columns were found in the file.', { file: parts[0]?.file.path })
  const given = new Map(types.map(({ column, type }) => [findColumn(named, column).name, type]))
  const surveyed = named.map(({ name, field }): Field => ({
    name,
    cell: field.cell,
    knownType: given.get(name) ?? (isJsonText(field) ? undefined : field.knownType),
  }))
  const [survey] = (await surveyOf({ ...reader, fields: [surveyed] })) as [Survey]
  const inferred = new Map(mergeExtraColumns(survey.extras ?? []).map(({ name, type }) => [name, type]))

  const unsettled = new Map<string, Problem>()
  const columns = named.map(({ name, field }) => {
    const type = inferred.get(name) ?? 'string'
    const problem = survey.problemOf.get(name.toLowerCase())
    // JSON has numbers of its own, so digits in quotes are meant as text. Its times have no other way.
    const onlyTimes = isJsonText(field) && !given.has(name)
    if (problem && !given.has(name) && (!onlyTimes || problem.question?.setting === 'date_order'))
      unsettled.set(name, problem)
    return { name, field, type: onlyTimes && type !== 'date' && type !== 'timestamp' ? 'string' : type }
  })
  const lists = fields.flatMap(({ name }) => /^([^.[]+)\[0\]\./.exec(name)?.[1] ?? [])
  return {
    found: { columns, fields },
    notation: notationOf(survey, columns),
    lists: [...new Set(lists)],
    unsettled,
    survey,
  }
}

function isJsonText({ present, container, knownType }: Field): boolean {
  return Boolean(present) && !container && knownType === 'string'
}

function findColumn(named: readonly NamedField[], wanted: string): NamedField {
  const column =
    named.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ??
    named.find(({ field }) => field.name === wanted)
  if (column) return column
  const hint = `Choose from: ${named.map(({ name }) => name).join(', ')}.`
  throw new TarnError(`There is no column named "${wanted}".`, { code: 'usage', hint })
}

/** Only what the file's values show. */
function notationOf(
  { notations, clues = [] }: Survey,
  columns: FoundColumns['columns'],
): InferredColumns['notation'] {
  const fraction = columns.find(({ type }) => type === 'double')
  const dated = clues.find(([name, bits]) => notations.has(name) && bits & (Clue.dayFirst | Clue.monthFirst))
  return {
    decimal: fraction && notations.get(fraction.name.toLowerCase())?.decimal,
    date_order: dated && notations.get(dated[0])?.dateOrder,
  }
}
