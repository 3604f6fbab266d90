import { type Column, METADATA_COLUMNS } from '@shared/columns'
import { TarnError } from '@shared/errors'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { plural } from '@shared/plural'
import { scanSql } from '../../delta/read/scan'
import type { Snapshot } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { identifier, identifiers } from '../../duckdb/quote'
import { acceptedNames, duckdbType, type ExtraColumn, looseName, type TypedColumn } from '../../ingest'
import { joinedSegment, type LoadedFile, type Segment, total } from './ledger'
import { FILE_INDEX, rowsOfFilesSql } from './stored-rows'

// A rebuild reads every file again, but the rows of missing files can only be copied from the table itself.
// Each of their values arrives unchanged, or the rebuild is refused.

/** The rows that a rebuild copies from the table as it stood. */
export interface Carry {
  snapshot: Snapshot
  files: readonly LoadedFile[]
  /** Rows loaded after this time are another program's, and belong to no file of `reusedPaths`. */
  recordedAt?: number
  /** The paths among `files` at which there is a file again. */
  reusedPaths: ReadonlySet<string>
  /** Why the table is rebuilt. */
  reason: string
  /** Whether the user has agreed to lose the values of columns that the source no longer has. */
  mayDropColumns: boolean
}

export interface CarriedRows {
  /** Of every column of the new table. */
  select: string
  segments: Segment[]
  warnings: string[]
}

const SOURCE_TYPES: Record<string, string> = { VARCHAR: 'string', BIGINT: 'long', INTEGER: 'long' }

/** A segment for each carried file, whose extra columns are those that it has under the new settings. */
export function carriedSegments(
  { snapshot, files }: Pick<Carry, 'snapshot' | 'files'>,
  spec: SourceSpec,
): Segment[] {
  const taken = new Set(Object.keys(spec.columns).flatMap((name) => storedColumnsFor(name, spec, snapshot)))
  const others = spec.extra_columns ? dataColumns(snapshot).filter((column) => !taken.has(column)) : []
  const segments = files.map(joinedSegment)
  const recorded = new Set(
    segments.flatMap(({ extras = [] }) => extras.map(({ name }) => name.toLowerCase())),
  )
  return segments.map((segment) => {
    const extras = others.flatMap(({ name, type }): ExtraColumn[] => {
      const own = segment.extras?.filter((extra) => extra.name.toLowerCase() === name.toLowerCase())
      // One that no file records as extra may have been declared, and may have values in any of them.
      if (own && recorded.has(name.toLowerCase())) return own
      return [{ name, type: SOURCE_TYPES[type] ?? type.toLowerCase() }]
    })
    return { ...segment, gone: true, extras: spec.extra_columns ? extras : undefined }
  })
}

/** Checks every kept value against the new columns, and gives the rows to write. */
export async function carriedRows(
  connection: Connection,
  carry: Carry,
  spec: SourceSpec,
  extras: readonly TypedColumn[],
): Promise<CarriedRows> {
  const { snapshot, files } = carry
  const rows = await keptRowsSql(connection, carry)
  const declared = Object.entries(spec.columns).map(([name, { type }]) => ({ name, type }))
  const targets = [...declared, ...extras].map(({ name, type }) => ({
    name,
    type,
    from: storedColumnsFor(name, spec, snapshot),
  }))
  const dropped = dataColumns(snapshot).filter((column) => !targets.some(({ from }) => from.includes(column)))
  const firstValue = async (column: Column, where: string): Promise<[string, string] | undefined> =>
    (
      await connection.tuples<[string, string]>(
        `SELECT _source_path, ${identifier(column.name)}::VARCHAR FROM (${rows}) WHERE ${where} LIMIT 1`,
      )
    )[0]

  for (const { name, type, from } of targets) {
    for (const column of from.filter((each) => each.type !== duckdbType(type))) {
      const value = identifier(column.name)
      const misfit = await firstValue(
        column,
        `TRY_CAST(TRY_CAST(${value} AS ${duckdbType(type)}) AS ${column.type}) IS DISTINCT FROM ${value}`,
      )
      if (misfit)
        throw wouldLose(
          carry,
          misfit[0],
          `their value "${misfit[1]}" in ${name} does not fit the type ${type}`,
          'Declare a type that holds it',
        )
    }
  }
  const warnings = targets.flatMap(({ name, type, from }) =>
    type === 'string' && from.some(({ kind }) => kind !== 'text')
      ? [
          `${name} became text. Its kept values are spelled as the table held them, which may not be as their files did.`,
        ]
      : [],
  )
  for (const column of dropped) {
    const filled = await firstValue(column, `${identifier(column.name)} IS NOT NULL`)
    if (!filled) continue
    if (!carry.mayDropColumns) {
      const remedy = `Give a column the alias ${column.name}, run with --full --keep-rows to lose only that column`
      throw wouldLose(
        carry,
        filled[0],
        `they have values in ${column.name}, which the source no longer declares`,
        remedy,
      )
    }
    warnings.push(
      `The kept rows lost their values in ${column.name}. Version ${snapshot.version} still has them.`,
    )
  }

  // Another program may have deleted some rows, so each file's are counted and numbered anew.
  const counts = new Map(
    await connection.tuples<[number, number]>(
      `SELECT ${FILE_INDEX}::INTEGER, count(*)::DOUBLE FROM (${rows}) GROUP BY 1`,
    ),
  )
  const segments = carriedSegments(carry, spec)
    .map((segment, index) => ({ ...segment, rows: counts.get(index) ?? 0 }))
    .filter((segment) => segment.rows > 0)
  const added = targets.filter(({ name, from }) => from.length === 0 && Object.hasOwn(spec.columns, name))
  if (added.length > 0 && segments.length > 0) {
    const names = added.map(({ name }) => name).join(', ')
    warnings.push(
      `The ${plural(total(segments, 'rows'), 'kept row')} of files that are gone cannot be read again, so ${names} is null there.`,
    )
  }

  const values = targets.map(({ name, type, from }) => {
    const casts = from.map((column) => `CAST(${identifier(column.name)} AS ${duckdbType(type)})`)
    return `coalesce(${[...casts, `NULL::${duckdbType(type)}`].join(', ')}) AS ${identifier(name)}`
  })
  const rowNumber = `[${files.map(({ rowOffset }) => rowOffset).join(', ')}][${FILE_INDEX} + 1]
    + row_number() OVER (PARTITION BY ${FILE_INDEX} ORDER BY _row_number)`
  const metadata = identifiers(METADATA_COLUMNS.filter((name) => name !== '_row_number'))
  const select = `SELECT ${[...values, metadata].join(', ')}, (${rowNumber})::BIGINT AS _row_number FROM (${rows})`
  return { select, segments, warnings }
}

async function keptRowsSql(
  connection: Connection,
  { snapshot, files, reusedPaths, recordedAt }: Carry,
): Promise<string> {
  const lastOfPath = new Map(files.map((file) => [file.path, file]))
  // Where no file has taken the path since, its last file also gets any rows that another program added.
  const ranges = files.map((file) =>
    lastOfPath.get(file.path) === file && !reusedPaths.has(file.path) && recordedAt !== undefined
      ? { ...file, rows: 2 ** 52 }
      : file,
  )
  const rows = rowsOfFilesSql(await scanSql(connection, snapshot), ranges)
  const reused = files.flatMap(({ path }, index) => (reusedPaths.has(path) ? [index] : []))
  if (recordedAt === undefined || reused.length === 0) return rows
  return `SELECT * FROM (${rows}) WHERE ${FILE_INDEX} NOT IN (${reused.join(', ')}) OR epoch_ms(_load_date) <= ${Math.ceil(recordedAt)}`
}

function dataColumns({ columns }: Snapshot): Column[] {
  return columns.filter(({ name }) => !METADATA_COLUMNS.includes(name))
}

/** The stored column of this name, and for a declared column any that its aliases name, as after a rename. */
function storedColumnsFor(name: string, spec: SourceSpec, snapshot: Snapshot): Column[] {
  const stored = dataColumns(snapshot)
  const same = stored.filter((column) => column.name.toLowerCase() === name.toLowerCase())
  const declared = Object.hasOwn(spec.columns, name) ? spec.columns[name] : undefined
  if (!declared || same.length > 0) return same
  const names = Object.keys(spec.columns).map((each) => each.toLowerCase())
  const free = stored.filter((column) => !names.includes(column.name.toLowerCase()))
  const matches = acceptedNames(name, declared).flatMap((wanted) =>
    free.filter((column) => looseName(column.name) === looseName(wanted)),
  )
  return [...new Set(matches)]
}

function wouldLose({ reason, files }: Carry, file: string, obstacle: string, remedy: string): TarnError {
  return new TarnError(
    `The table must be rebuilt because ${reason}, but it keeps the rows of ${plural(files.length, 'missing file')}, and ${obstacle}.`,
    {
      file,
      code: 'needs-full-reload',
      hint: `${remedy}, put the files back, or run a full reload and lose those rows.`,
    },
  )
}
