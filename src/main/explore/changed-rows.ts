import { isNumeric, isTemporal, type Column } from '@shared/columns'
import { columnMappingMode, physicalName } from '../delta/column-mapping'
import { filesOnlyIn } from '../delta/upkeep/restore'
import { scanSql } from '../delta/read/scan'
import type { Snapshot } from '../delta/types'
import type { Connection } from '../duckdb/connection'
import { identifier } from '../duckdb/quote'
import { cellText } from './cell-text'

/**
 * A SELECT of the rows that `snapshot` has and `other` lacks, as multisets. It has the columns of `snapshot`,
 * then those that only `other` has. A column that a version lacks counts as null there.
 */
export async function rowsOnlyInSql(
  connection: Connection,
  snapshot: Snapshot,
  other: Snapshot,
): Promise<string> {
  const mapped = [snapshot, other].every((version) => columnMappingMode(version) !== 'none')
  const [ours, theirs] = [columnsByIdentity(snapshot, mapped), columnsByIdentity(other, mapped)]
  const names = new Set<string>()
  const kept: string[] = []
  const subtracted: string[] = []
  for (const [identity, column] of new Map([...ours, ...theirs, ...ours])) {
    const [a, b] = [ours.get(identity), theirs.get(identity)]
    const type = a && b ? await commonType(connection, a, b) : column.type
    const value = (side: Column | undefined): string =>
      `CAST(${!side ? 'NULL' : type ? identifier(side.name) : cellText(side)} AS ${type ?? 'VARCHAR'})`
    // A column that was dropped and added again is two columns of one name.
    const name = names.has(column.name.toLowerCase())
      ? `${column.name} (version ${other.version})`
      : column.name
    names.add(name.toLowerCase())
    kept.push(`${value(a)} AS ${identifier(name)}`)
    subtracted.push(value(b))
  }
  // Under one schema, a file that both versions hold cancels itself out and need not be read.
  const sameSchema = snapshot.metadata.schemaString === other.metadata.schemaString
  const scan = (version: Snapshot, against: Snapshot): Promise<string> =>
    scanSql(connection, version, sameSchema ? { files: filesOnlyIn(version, against) } : {})
  return `SELECT * FROM (
    SELECT ${kept.join(', ')} FROM (${await scan(snapshot, other)})
    EXCEPT ALL
    SELECT ${subtracted.join(', ')} FROM (${await scan(other, snapshot)})
  ) ORDER BY ALL`
}

/** With column mapping, a renamed column is still the same column. */
function columnsByIdentity(snapshot: Snapshot, mapped: boolean): Map<string, Column> {
  return new Map(
    snapshot.columns.map((column, index) => {
      const field = snapshot.schema.fields[index]
      return [mapped && field ? physicalName(snapshot, field) : column.name.toLowerCase(), column]
    }),
  )
}

/** The type that holds the values of both, or null where only their text can be compared. */
async function commonType(connection: Connection, a: Column, b: Column): Promise<string | null> {
  if (a.type === b.type) return a.type
  const family = ({ kind }: Column): string => (isNumeric(kind) ? 'number' : isTemporal(kind) ? 'time' : kind)
  if (family(a) !== family(b)) return null
  const union = `SELECT CAST(NULL AS ${a.type}) UNION ALL SELECT CAST(NULL AS ${b.type})`
  const [common] = await connection.columns(union).catch(() => [])
  return common?.type ?? null
}
