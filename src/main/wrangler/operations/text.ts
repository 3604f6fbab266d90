import type { StepOf } from '@shared/wrangler/step-schema'
import { identifier, literal } from '../../duckdb/quote'
import { append, assign, type Operations, type StepSql, TEXT } from './operation'
import { asText, exactPattern } from './text-sql'

/** With the no-break space, which comes with text copied from pages and spreadsheets. */
const SPACES = String.raw`[\s\xA0]+`
const TRIMMED = { both: `^${SPACES}|${SPACES}$`, start: `^${SPACES}`, end: `${SPACES}$` }

export const textOperations: Operations<'replace' | 'trim' | 'change_case' | 'length' | 'split'> = {
  replace(step, from) {
    const { column, find, match, ignore_case: ignoreCase } = step
    if (match !== 'whole') return rewrite(step, replacedParts(step), from)
    const value = identifier(column)
    const test = ignoreCase
      ? `lower(${asText(column)}) = lower(${literal(find)})`
      : `${value} = ${literal(find)}`
    return {
      ...assign(step, `CASE WHEN ${test} THEN ${literal(step.with)} ELSE ${value} END`, from),
      uses: [{ column, values: step.with === null ? [find] : [find, step.with] }],
    }
  },

  trim: (step, from) =>
    rewrite(
      step,
      `regexp_replace(${identifier(step.column)}, ${literal(TRIMMED[step.side ?? 'both'])}, '', 'g')`,
      from,
    ),

  change_case(step, from) {
    const value = identifier(step.column)
    const capitalized = `upper(substring(${value}, 1, 1)) || lower(substring(${value}, 2))`
    return rewrite(step, step.to === 'capitalized' ? capitalized : `${step.to}(${value})`, from)
  },

  length: (step, from) => ({
    ...assign(step, `length(${asText(step.column)})`, from),
    uses: [{ column: step.column }],
  }),

  split({ column, delimiter, into }, from) {
    const parts = `string_split(${asText(column)}, ${literal(delimiter)})`
    return {
      ...append(
        into.map((name, index) => [name, `${parts}[${index + 1}]`]),
        from,
      ),
      uses: [{ column }],
    }
  },
}

function rewrite(step: { column: string; as?: string }, expression: string, from: string): StepSql {
  return { ...assign(step, expression, from), uses: [{ column: step.column, needs: TEXT }] }
}

function replacedParts({
  column,
  find,
  with: wanted,
  match,
  ignore_case: ignoreCase,
}: StepOf<'replace'>): string {
  const value = identifier(column)
  const isRegex = match === 'regex'
  const pattern = literal((ignoreCase ? '(?i)' : '') + (isRegex ? find : exactPattern(find)))
  if (wanted === null) return `CASE WHEN regexp_matches(${value}, ${pattern}) THEN NULL ELSE ${value} END`
  if (!isRegex && !ignoreCase) return `replace(${value}, ${literal(find)}, ${literal(wanted)})`
  return `regexp_replace(${value}, ${pattern}, ${literal(isRegex ? wanted : wanted.replaceAll('\\', '\\\\'))}, 'g')`
}
