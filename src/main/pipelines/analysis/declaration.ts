import { type Column, isTemporal } from '@shared/columns'
import { grainMs } from '@shared/grain'
import type { IncrementalSpec } from '@shared/pipeline/table-schema'
import { plural } from '@shared/plural'
import type { InputEffect } from './input-effect'
import { lengthOf } from './time-spans'
import { descendants, fold } from './tree'

/**
 * What the SQL says of a table's `incremental` setting. No increment rests on the setting, whatever the verdict.
 * It is `possible` where it turns on the data, as when the SQL groups by a date that the input stores beside its time.
 */
export type Verdict = { kind: 'proven' } | { kind: 'possible' } | { kind: 'contradicted'; reason: string }

export function judgeDeclaration(
  spec: IncrementalSpec,
  input: { name: string; columns: readonly Column[] },
  effect: InputEffect,
): Verdict {
  const { time, output_time: outputTime = time, grain } = spec
  const reach = effect.reaches.get(outputTime)
  if (reach?.column !== time) return judgeByKeys(spec, input, effect)

  const [back, ahead] = [spanMs(spec.look_back), spanMs(spec.look_ahead)]
  const excess =
    reach.grain && grainMs[reach.grain] > grainMs[grain] ? lengthOf(reach.grain)[1] - grainMs[grain] : 0
  if (reach.back <= back && reach.ahead + excess <= ahead) return { kind: 'proven' }

  const contradicted = (reason: string): Verdict => ({ kind: 'contradicted', reason })
  if (excess > ahead)
    return contradicted(`a row takes in a whole ${reach.grain} of ${time}, but grain is ${grain}`)
  if (reach.isLocal && back + ahead === 0)
    return contradicted(`${outputTime} is in another time zone than ${time}, whose periods are in UTC`)
  const { stated } = reach
  if (stated.back > back)
    return contradicted(`a row reads ${spanText(stated.back)} back, ${beyond('look_back', spec.look_back)}`)
  if (stated.ahead > ahead)
    return contradicted(
      `a row reads ${spanText(stated.ahead)} ahead, ${beyond('look_ahead', spec.look_ahead)}`,
    )
  return { kind: 'possible' }
}

function judgeByKeys(
  { time, grain }: IncrementalSpec,
  { name, columns }: { name: string; columns: readonly Column[] },
  { keys, obstacle, isRowByRow }: InputEffect,
): Verdict {
  const times = new Set(columns.filter(({ kind }) => isTemporal(kind)).map((column) => fold(column.name)))
  const read = descendants([...keys.values()].flat().map(({ node }) => node))
  if (isRowByRow || read.some(({ column_names: [column = ''] = [] }) => times.has(fold(column))))
    return { kind: 'possible' }
  const reason =
    typeof obstacle === 'string'
      ? `${obstacle}, so a row can depend on any ${grain} of ${name}`
      : `${obstacle.keysOf} combines rows of ${name} whatever their ${time}`
  return { kind: 'contradicted', reason }
}

function beyond(setting: string, declared: string | undefined): string {
  return declared ? `but ${setting} is ${declared}` : `but there is no ${setting}`
}

function spanMs(span = '0 minutes'): number {
  const [count, unit = ''] = span.replace(/s$/, '').split(' ')
  return Number(count) * grainMs[unit as 'minute' | 'hour' | 'day']
}

function spanText(milliseconds: number): string {
  const unit = (['day', 'hour'] as const).find((each) => milliseconds % grainMs[each] === 0) ?? 'minute'
  return plural(Math.ceil(milliseconds / grainMs[unit]), unit)
}
