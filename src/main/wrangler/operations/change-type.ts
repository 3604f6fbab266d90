import type { StepOf } from '@shared/wrangler/step-schema'
import { literal } from '../../duckdb/quote'
import { assign, type Operation } from './operation'
import { asText } from './text-sql'

type ChangeType = StepOf<'change_type'>

export const changeType: Operation<'change_type'> = (step, from) => {
  const { column, to, on_error: onError } = step
  const complaint = `${literal(`${column} holds a value that cannot become ${to}: `)} || ${asText(column)}`
  const expression =
    onError === 'missing' || to === 'text'
      ? converted(step)
      : `CASE WHEN ${isFilled(column)} THEN coalesce(\n    ${converted(step)},\n    error(${complaint})\n  ) END`
  return { ...assign({ column }, expression, from), uses: [{ column }] }
}

/** True of the rows whose value cannot be converted. */
export function failsToConvert(step: ChangeType): string {
  return `${isFilled(step.column)} AND (${converted(step)}) IS NULL`
}

function isFilled(column: string): string {
  return `trim(${asText(column)}) <> ''`
}

/** The value, or NULL. It goes by the text, because a plain cast rounds 1.5 to 2 and drops a time or a zone. */
function converted({ column, to, scale = 2, format }: ChangeType): string {
  const text = `trim(${asText(column)})`
  const matching = (pattern: string, type: string): string =>
    `TRY_CAST(regexp_extract(${text}, ${literal(pattern)}, 1) AS ${type})`
  const time = format
    ? formattedTime(text, format)
    : `CAST(${matching(String.raw`^(\d{4}-.*)$`, 'TIMESTAMPTZ')} AS TIMESTAMP)`

  switch (to) {
    case 'text':
      return asText(column)
    case 'integer':
      return matching(String.raw`^([+-]?\d+)(\.0*)?$`, 'BIGINT')
    case 'float':
      return matching(String.raw`^([+-]?(\d+\.?\d*|\.\d+)([eE][+-]?[012]?\d?\d)?)$`, 'DOUBLE')
    case 'decimal':
      return matching(String.raw`^([+-]?\d*(\.\d{0,${scale}}0*)?)$`, `DECIMAL(38, ${scale})`)
    case 'boolean':
      return `CASE WHEN lower(${text}) IN ('true', 't', 'yes', 'y', '1') THEN TRUE WHEN lower(${text}) IN ('false', 'f', 'no', 'n', '0') THEN FALSE END`
    case 'timestamp':
      return time
    case 'date':
      return `CASE WHEN ${time} = date_trunc('day', ${time}) THEN CAST(${time} AS DATE) END`
  }
}

/** %Y would take "24" for the year 24. */
function formattedTime(text: string, format: string): string {
  const time = `CAST(try_strptime(${text}, ${literal(format)}) AS TIMESTAMP)`
  return `CASE WHEN year(${time}) >= 1000 THEN ${time} END`
}
