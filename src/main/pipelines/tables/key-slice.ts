import type { Column } from '@shared/columns'
import { internalName } from '@shared/internal-names'
import { plural } from '@shared/plural'
import { filesMatching } from '../../delta/read/skip-files'
import type { TimeFilter } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { identifier } from '../../duckdb/quote'
import type { ByKeys, KeyFilter, Probe } from '../analysis/strategy'
import { lengthOf } from '../analysis/time-spans'
import { type Expression, operator } from '../analysis/tree'
import { tableKey } from '../definition/pipeline'
import type { InputTable } from '../input-table'
import type { ChangedRows } from './changed-rows'
import { KeySet, whereSql } from './key-set'
import { NoSlice, type Slice } from './slice'
import type { TableComputation } from './table-computation'
import { joinedTermsSql, termSql } from './term-sql'

/** The groups whose rows can differ after these changes. `stored` are the table's columns. */
export async function keySlice(
  connection: Connection,
  computation: TableComputation,
  strategy: ByKeys,
  stored: readonly Column[],
  changes: readonly ChangedRows[],
): Promise<Slice> {
  const columns = strategy.columns.flatMap((name) => stored.find((column) => column.name === name) ?? [])
  if (columns.length < strategy.columns.length) throw new NoSlice('its columns are known only once it runs')
  if (strategy.probes.some(({ rows }) => rows))
    await computation.readUnchecked(new Map(changes.map(({ input, sql }) => [input, sql])))

  const selects: string[] = []
  for (const probe of strategy.probes) {
    const changed = changes.find(({ input }) => tableKey(input.name) === probe.input)?.sql ?? ''
    await checkAssumptions(connection, probe, changed)
    const values = columns.map((column, index) => `TRY(${computation.storedSql(termName(index), column)})`)
    selects.push(
      `SELECT ${values.join(', ')} FROM (${await evaluate(connection, probe, probe.terms, changed)})`,
    )
  }
  const keys = await KeySet.of(connection, 'affected', columns, selects.join(' UNION ALL '))
  const inside = (select: string): string => keys.matching(whereSql(select, keys.range()))
  return {
    columns: strategy.columns,
    extent: keys.size > 0 ? `${plural(keys.size, 'group')} by ${listed(strategy.columns)}` : null,
    read(input) {
      const filter = strategy.filters.get(tableKey(input.name))
      return filter ? neededRows(connection, computation, keys, filter, input) : input.scan(connection)
    },
    complete: inside,
    inside,
    outside: (select) => keys.notMatching(select),
    candidates: (table) => filesMatching(connection, table, keys.range(), table.files),
  }
}

/** Names for a sentence. A table whose rows come one by one has all its columns as keys. */
export function listed(names: readonly string[]): string {
  return names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ')
}

/** A term may fail on a row that the SQL filters out before it gets there. It then gives null. */
async function evaluate(
  connection: Connection,
  { rows }: Probe,
  terms: Expression[],
  changed: string,
): Promise<string> {
  if (rows) {
    const named = terms.map((term, index) => ({
      ...operator('OPERATOR_TRY', { ...term, alias: '' }),
      alias: termName(index),
    }))
    return joinedTermsSql(connection, rows, named)
  }
  const values: string[] = []
  for (const [index, term] of terms.entries())
    values.push(`TRY(${await termSql(connection, term)}) AS ${termName(index)}`)
  return `SELECT ${values.join(', ')} FROM (${changed})`
}

async function checkAssumptions(connection: Connection, probe: Probe, changed: string): Promise<void> {
  if (probe.assumes.length === 0) return
  const select = await evaluate(connection, probe, probe.assumes, changed)
  const doubts = (await connection.columns(select)).flatMap(({ name, kind, type }) => {
    if (kind === 'float') return `${name} = 0 OR isnan(${name})`
    return /INTERVAL|DOUBLE|FLOAT|TIME WITH/.test(type) ? 'TRUE' : []
  })
  if (doubts.length > 0 && (await connection.count(`FROM (${select}) WHERE ${doubts.join(' OR ')}`)) > 0)
    throw new NoSlice('a key is computed from a value that can be written in two ways, as 0.0 and -0.0 can')
}

async function neededRows(
  connection: Connection,
  computation: TableComputation,
  keys: KeySet,
  filter: KeyFilter,
  input: InputTable,
): Promise<string> {
  const alternatives: Map<string, string>[] = []
  const plain = new Map<string, string>()
  for (const terms of filter.alternatives) {
    const values = new Map<string, string>()
    for (const [index, term] of terms.entries()) {
      const key = keys.columns.find(({ name }) => name === filter.columns[index]) as Column
      const sql = await termSql(connection, term)
      const own = input.columns.find(({ name, type }) => identifier(name) === sql && type === key.type)
      const isPlain = own && computation.isStoredAsItIs(key)
      if (isPlain && filter.alternatives.length === 1) plain.set(key.name, own.name)
      values.set(key.name, isPlain ? sql : `TRY(${computation.storedSql(sql, key)})`)
    }
    alternatives.push(values)
  }
  const where = keys.range(plain)
  const scan = whereSql(await input.scan(connection, { where, time: timeSpan(keys, filter) }), where)
  return filter.columns.length > 0 ? keys.matching(scan, ...alternatives) : scan
}

/** The input's times that the affected values of a date or time among the keys can come from. */
function timeSpan(keys: KeySet, { reaches }: KeyFilter): TimeFilter | undefined {
  const spans = [...reaches].flatMap(([key, { column, grain, back, ahead }]) => {
    const { low, high, hasNull = true } = keys.boundsOf(key) ?? {}
    const [first = NaN, last = NaN] = [low, high].map(parseTime)
    // A millisecond to spare, for the microseconds that were cut.
    const range = {
      from: Math.floor(first - back),
      to: Math.ceil(last + (grain ? lengthOf(grain)[1] : 1) + ahead),
    }
    return Number.isNaN(first + last) ? [] : [{ column, ranges: [range], nulls: hasNull }]
  })
  return spans[0]
}

function parseTime(text: string | null | undefined): number {
  const [, date, time = '00:00:00'] = /^(\d{4}-\d\d-\d\d)(?: ([\d:.]+))?$/.exec(text ?? '') ?? []
  return date ? Date.parse(`${date}T${time}Z`) : NaN
}

function termName(index: number): string {
  return internalName(`term_${index}`)
}
