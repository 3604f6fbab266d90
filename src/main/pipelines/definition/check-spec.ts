import { toProblem } from '@shared/errors'
import { INTERNAL_PREFIX, isInternalName } from '@shared/internal-names'
import type { PipelineSpec } from '@shared/pipeline/pipeline-schema'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import type { Expectation, TableSpec } from '@shared/pipeline/table-schema'
import { isSchedule } from '@shared/pipeline/trigger-schema'
import type { YamlFile } from '../../system/yaml-file'
import { checkSchedule } from '../triggers/schedule'
import { tableKey } from './pipeline'

/** The rules that span several settings, and so are beyond the schema. */
export function checkSpec(yaml: YamlFile, spec: PipelineSpec): void {
  const names = new Set<string>()
  for (const section of ['sources', 'views', 'tables'] as const) {
    for (const name of Object.keys(spec[section])) {
      if (names.has(tableKey(name)))
        throw yaml.error([section, name], `The name ${name} is used twice. Names ignore case.`)
      names.add(tableKey(name))
    }
  }
  for (const [name, { value, options }] of Object.entries(spec.parameters)) {
    if (options && !options.includes(value)) {
      throw yaml.error(
        ['parameters', name, 'value'],
        `The parameter ${name} must be one of ${options.join(', ')}, not "${value}".`,
      )
    }
  }
  for (const [name, source] of Object.entries(spec.sources)) checkSource(yaml, name, source)
  for (const [name, table] of Object.entries(spec.tables)) checkTable(yaml, name, table)
  checkTrigger(yaml, spec)
}

function checkSource(yaml: YamlFile, name: string, { columns, for_files: rules = [] }: SourceSpec): void {
  for (const [column, { type, time_of_day }] of Object.entries(columns)) {
    if (isInternalName(column))
      throw yaml.error(
        ['sources', name, 'columns', column],
        `Names that begin with ${INTERNAL_PREFIX} are Tarn's own.`,
        { hint: 'Name the column otherwise, and give it this name as an alias.' },
      )
    if (time_of_day && type !== 'timestamp')
      throw yaml.error(
        ['sources', name, 'columns', column],
        `${column} has time_of_day, which applies only to a timestamp.`,
      )
  }
  for (const [index, rule] of rules.entries()) {
    const unknown = Object.keys(rule.columns ?? {}).find((column) => !Object.hasOwn(columns, column))
    if (unknown !== undefined)
      throw yaml.error(
        ['sources', name, 'for_files', index, 'columns', unknown],
        `${name} declares no column named ${unknown}.`,
      )
  }
}

function checkTrigger(yaml: YamlFile, { trigger }: PipelineSpec): void {
  try {
    if (trigger && isSchedule(trigger)) checkSchedule(trigger)
  } catch (error) {
    const { message, hint } = toProblem(error)
    throw yaml.error(['trigger'], message, { hint })
  }
}

function checkTable(
  yaml: YamlFile,
  name: string,
  { write, keys, expectations, from, steps, changes }: TableSpec,
): void {
  if (steps && !from) {
    throw yaml.error(['tables', name, 'steps'], `${name} has steps, but no table to apply them to.`, {
      hint: 'Name one, as in from: raw_sales.',
    })
  }
  if (changes && !from) {
    throw yaml.error(['tables', name, 'changes'], `${name} has changes, but no table of events.`, {
      hint: 'Name one, as in from: raw_customers.',
    })
  }
  if (changes?.keys.some((key) => key.toLowerCase() === changes.order_by.toLowerCase())) {
    throw yaml.error(['tables', name, 'changes'], `${changes.order_by} cannot be both a key and the order.`, {
      hint: 'The keys say which thing an event is about, and order_by which of its events is later.',
    })
  }
  for (const [index, expectation] of expectations.entries()) {
    const fault = expectationFault(name, expectation)
    if (fault)
      throw yaml.error(
        ['tables', name, 'expectations', index],
        `The expectation ${expectation.name} ${fault}`,
      )
  }
  if (write === 'merge' && keys.length === 0) {
    throw yaml.error(['tables', name, 'write'], `${name} is merged, but has no keys.`, {
      hint: 'List the columns that identify a row, as in keys: [symbol, date].',
    })
  }
  if (write !== 'merge' && keys.length > 0) {
    throw yaml.error(['tables', name, 'keys'], `${name} has keys, which apply only with write: merge.`)
  }
  const names = expectations.map((expectation) => expectation.name.toLowerCase())
  const repeat = names.findIndex((other, index) => names.indexOf(other) !== index)
  if (repeat >= 0) {
    throw yaml.error(
      ['tables', name, 'expectations', repeat],
      `${name} has two expectations named ${names[repeat]}.`,
    )
  }
}

function expectationFault(table: string, expectation: Expectation): string | null {
  const { check, unique, references, min_rows: rows, action, input } = expectation
  if ([check, unique, references, rows].filter((rule) => rule !== undefined).length !== 1)
    return 'needs exactly one of check, unique, references and min_rows.'
  if (check !== undefined) return null
  if (input) return 'is about the whole result, so it cannot name an input.'
  if (references?.to && references.to.length !== references.columns.length)
    return 'must name as many columns in to as in columns.'
  const canDrop = references && tableKey(references.table) !== tableKey(table)
  return action === 'drop' && !canDrop ? 'cannot tell which rows to drop. Use warn or fail.' : null
}
