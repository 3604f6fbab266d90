import type { Column } from '@shared/columns'
import type { Commit, Snapshot } from '../../delta/types'
import { tableKey } from '../definition/pipeline'
import type { InputTable } from '../input-table'
import { rowsVersion, wasRebuiltAfter } from '../owned-table'

// A table's log records, for each input, the version last read, and which table with which columns that was.

interface InputIdentity {
  id: string
  columns: string[]
}

export interface InputProgress {
  input: InputTable
  /** The version last read, or null where the input has since been replaced and must be read whole. */
  lastRead: number | null
}

export function recordInputs(inputs: readonly InputTable[]): Pick<Commit, 'configuration' | 'transactions'> {
  const identity = ({ id, columns }: InputTable): InputIdentity => ({ id, columns: columns.map(signature) })
  return {
    configuration: Object.fromEntries(
      inputs.map((input) => [identityKey(input), JSON.stringify(identity(input))]),
    ),
    transactions: Object.fromEntries(inputs.map((input) => [versionKey(input), input.version])),
  }
}

/** The inputs that have changed since `table` last read them. */
export function changedInputs(table: Snapshot, inputs: readonly InputTable[]): InputProgress[] {
  return inputs
    .map((input) => ({ input, lastRead: lastRead(table, input) }))
    .filter(
      ({ input, lastRead }) =>
        lastRead === null || lastRead < (input.snapshot ? rowsVersion(input.snapshot) : input.version),
    )
}

/** The columns that an input has gained since `table` last read it. */
export function gainedColumns(table: Snapshot, input: InputTable): string[] {
  const { columns = [] } = JSON.parse(
    table.configuration[identityKey(input)] ?? '{}',
  ) as Partial<InputIdentity>
  return input.columns.filter((column) => !columns.includes(signature(column))).map(({ name }) => name)
}

export function signature({ name, type }: Column): string {
  return `${name} ${type}`
}

export function lastRead(table: Snapshot, input: InputTable): number | null {
  const version = table.transactions.get(versionKey(input))
  const recorded = table.configuration[identityKey(input)]
  if (version === undefined || recorded === undefined || version > input.version) return null
  const { id, columns } = JSON.parse(recorded) as InputIdentity
  const current = new Set(input.columns.map(signature))
  const isSameTable = id === input.id && columns.every((column) => current.has(column))
  return isSameTable && !(input.snapshot && wasRebuiltAfter(input.snapshot, version)) ? version : null
}

function identityKey({ name }: InputTable): string {
  return `tarn.input.${tableKey(name)}`
}

function versionKey({ name }: InputTable): string {
  return `tarn:input:${tableKey(name)}`
}
