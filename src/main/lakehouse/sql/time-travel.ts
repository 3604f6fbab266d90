import { TarnError } from '@shared/errors'
import type { DeltaStore } from '../../delta/delta-store'
import type { Connection } from '../../duckdb/connection'
import type { AtClause } from '../../duckdb/select-references'
import type { InputTable } from '../../pipelines/input-table'
import { requireSnapshot, tableAtVersion } from '../table-at-version'

/** The table as its AT clause asks for it. */
export async function tableAt(
  delta: DeltaStore,
  connection: Connection,
  table: InputTable,
  { unit, value }: AtClause,
): Promise<InputTable> {
  requireSnapshot(table)
  if (unit === 'VERSION') {
    const text = await connection.value<string | null>(`SELECT CAST((${value}\n) AS VARCHAR)`)
    if (/^\d+$/.test(text ?? '') && Number(text) <= table.version)
      return tableAtVersion(delta, table, Number(text))
    throw new TarnError(`${table.name} has no version ${text ?? 'NULL'}.`, {
      hint: `Its latest is ${table.version}.`,
    })
  }
  const time = await connection.value<bigint | null>(`SELECT epoch_ms(CAST((${value}\n) AS TIMESTAMPTZ))`)
  if (time === null) throw new TarnError('AT needs a time, not NULL.')
  return tableAtVersion(delta, table, await versionAtTime(delta, table, Number(time)))
}

/** The last version committed by then. Versions that the log no longer holds all come before those it does. */
async function versionAtTime(delta: DeltaStore, table: InputTable, time: number): Promise<number> {
  const { directory } = requireSnapshot(table)
  let version: number | undefined
  let earliest = Infinity
  for (let low = 0, high = table.version; low <= high;) {
    const middle = Math.ceil((low + high) / 2)
    const snapshot = await delta.at(directory, middle).catch((error: unknown) => {
      if (error instanceof TarnError) return null
      throw error
    })
    if (snapshot && snapshot.timestamp > time) {
      earliest = snapshot.timestamp
      high = middle - 1
    } else {
      // An unreadable version after a readable one may be the answer, so it is kept, to fail with its reason.
      if (snapshot || version !== undefined) version = middle
      low = middle + 1
    }
  }
  if (version !== undefined) return version
  throw new TarnError(`${table.name} has no version from ${new Date(time).toISOString()} or before.`, {
    hint: `The earliest that can be read is from ${new Date(earliest).toISOString()}.`,
  })
}
