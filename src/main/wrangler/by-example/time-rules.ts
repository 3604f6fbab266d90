import { type Column, isTemporal } from '@shared/columns'
import { identifier, literal } from '../../duckdb/quote'
import type { Rule, Rules } from './rule'

const PARTS = { year: 1, month: 1, day: 1, hour: 1, minute: 1, second: 1.2, quarter: 2.5, weekofyear: 2.5 }
const DATE_GRAINS = ['month', 'week', 'quarter', 'year']
const TIME_GRAINS = ['minute', 'hour', 'second', 'day']

/** Each `strftime` field, as people write it, and its cost. */
const FIELDS: Record<string, [shown: string, cost: number]> = {
  '%Y': ['YYYY', 1.1],
  '%m': ['MM', 1.1],
  '%d': ['DD', 1.1],
  '%H': ['HH', 1.1],
  '%M': ['mm', 1.1],
  '%S': ['ss', 1.3],
  '%B': ['Month', 1.1],
  '%b': ['Mon', 1.2],
  '%A': ['Weekday', 1.1],
  '%a': ['Wkd', 1.1],
  '%p': ['AM/PM', 1.1],
  '%y': ['YY', 1.6],
  '%-m': ['M', 1.6],
  '%-d': ['D', 1.6],
  '%-H': ['H', 1.6],
  '%I': ['hh (12-hour)', 3.6],
  '%-I': ['h (12-hour)', 3.7],
}

const DATE_LAYOUTS: [RegExp, string[]][] = [
  [/^\d\d?\/\d\d?\/\d{4}/, ['%m/%d/%Y', '%d/%m/%Y']],
  [/^\d\d?-\d\d?-\d{4}/, ['%d-%m-%Y', '%m-%d-%Y']],
  [/^\d\d?\.\d\d?\.\d{4}/, ['%d.%m.%Y']],
  [/^\d\d? [a-z]{3} \d{4}/i, ['%d %b %Y']],
  [/^\d\d?-[a-z]{3}-\d{4}/i, ['%d-%b-%Y']],
  [/^[a-z]{3} \d\d?, \d{4}/i, ['%b %d, %Y']],
  [/^(19|20)\d{6}$/, ['%Y%m%d']],
]

const CLOCK_LAYOUTS: [RegExp, string][] = [
  [/:\d\d:\d\d [ap]m$/i, ' %I:%M:%S %p'],
  [/:\d\d [ap]m$/i, ' %I:%M %p'],
  [/:\d\d:\d\d$/, ' %H:%M:%S'],
  [/:\d\d$/, ' %H:%M'],
]

/** The parts and formats of a column that holds a time. `value` shows how text writes it. */
export function timeRules(column: Column, value: string): Rules[] {
  const hasClock = value.includes(':')
  return readings(column, value).map((time) => ({
    typed: typedRules(time, hasClock),
    text: [
      ...Object.entries(FIELDS)
        .filter(([pattern]) => hasClock || !/[HIMSp]/.test(pattern))
        .map(([pattern, [, cost]]) => ({
          ...formatted(time, pattern),
          cost: time.cost + cost,
          format: { time, pattern },
        })),
      { sql: `CAST(quarter(${time.sql}) AS VARCHAR)`, words: `the quarter of ${time.words}`, cost: 2.5 },
    ],
  }))
}

export function formatted(time: Rule, pattern: string): Omit<Rule, 'cost'> {
  const shown = pattern.replace(/%-?./g, (field) => FIELDS[field]?.[0] ?? '%')
  return { sql: `strftime(${time.sql}, ${literal(pattern)})`, words: `${time.words} as ${shown}` }
}

function readings({ name, kind }: Column, value: string): Rule[] {
  const column = identifier(name)
  if (isTemporal(kind)) return [{ sql: column, words: name, cost: 0 }]
  if (/^\d{4}[-/]\d\d[-/]\d\d/.test(value))
    return [{ sql: `TRY_CAST(${column} AS TIMESTAMP)`, words: name, cost: 0 }]
  const text = kind === 'text' ? column : `CAST(${column} AS VARCHAR)`
  const dates = DATE_LAYOUTS.find(([shape]) => shape.test(value))?.[1] ?? []
  const clock = CLOCK_LAYOUTS.find(([shape]) => shape.test(value))?.[1] ?? ''
  return dates.map((date) => ({
    sql: `TRY(strptime(${text}, ${literal(date + clock)}))`,
    words: dates.length > 1 ? `${name} (${date.startsWith('%d') ? 'day' : 'month'} first)` : name,
    cost: 0.1,
  }))
}

function typedRules({ sql, words, cost }: Rule, hasClock: boolean): Rule[] {
  const start = (grain: string, index: number): Rule => ({
    sql: `date_trunc('${grain}', ${sql})`,
    words: `the start of the ${grain} of ${words}`,
    cost: cost + 1.5 + index / 4,
  })
  return [
    { sql: `CAST(${sql} AS DATE)`, words: `the date of ${words}`, cost: cost + 0.9 },
    { sql: `CAST(${sql} AS TIMESTAMP)`, words: `${words} as a timestamp`, cost: cost + 0.9 },
    ...Object.entries(PARTS)
      .filter(([part]) => hasClock || !['hour', 'minute', 'second'].includes(part))
      .map(([part, partCost]) => ({
        sql: `CAST(${part}(${sql}) AS INTEGER)`,
        words: `the ${part === 'weekofyear' ? 'ISO week' : part} of ${words}`,
        cost: cost + partCost,
      })),
    ...DATE_GRAINS.map(start).map((rule) => ({ ...rule, sql: `CAST(${rule.sql} AS DATE)` })),
    ...(hasClock ? TIME_GRAINS.map(start) : []),
  ]
}
