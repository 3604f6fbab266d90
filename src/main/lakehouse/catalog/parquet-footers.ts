import type { Database } from '../../duckdb/database'
import { fileListLiteral } from '../../duckdb/quote'
import type { RawFile } from '../../ingest'
import { groupBy } from '../../system/group-by'
import { unmarked } from '../../system/long-paths'

export interface Footer {
  rows: number
  /** The names of the top-level columns. */
  names: string[]
  /** Equal for files whose columns have the same names and types. */
  shape: string
}

type SchemaRow = [file: string, name: string, children: number, type: string | null]

const FILES_PER_QUERY = 256

/** Reads the footers of many Parquet files in one query, and keeps each until its file changes. */
export class ParquetFooters {
  private readonly known = new Map<string, { stamp: string; footer: Promise<Footer | null> }>()
  private filling: { paths: string[]; footers: Promise<Map<string, Footer>> } | null = null
  private previous: Promise<unknown> = Promise.resolve()

  constructor(private readonly database: Database) {}

  /** Null for a file that cannot be read. */
  of({ absolute, stamp }: RawFile): Promise<Footer | null> {
    const known = this.known.get(absolute)
    if (known?.stamp === stamp) return known.footer
    if (!this.filling || this.filling.paths.length >= FILES_PER_QUERY) {
      const paths: string[] = []
      // Files that are asked for while one query runs share the next.
      const footers = this.previous.then(() => {
        if (this.filling?.paths === paths) this.filling = null
        return this.read(paths)
      })
      this.filling = { paths, footers }
      this.previous = footers
    }
    this.filling.paths.push(absolute)
    const footer = this.filling.footers.then((footers) => footers.get(absolute) ?? null)
    this.known.set(absolute, { stamp, footer })
    return footer
  }

  /** The rows of files that read as one table without any conversion. Null where only reading them can tell. */
  async rowCount(files: readonly RawFile[]): Promise<number | null> {
    const footers = await Promise.all(files.map((file) => this.of(file)))
    const [first] = footers
    if (!first || footers.some((footer) => footer?.shape !== first.shape)) return null
    return footers.reduce((sum, footer) => sum + (footer?.rows ?? 0), 0)
  }

  /** One damaged file fails the whole query, so the rest are found by halving. */
  private async read(paths: string[]): Promise<Map<string, Footer>> {
    try {
      return await this.query(paths)
    } catch {
      if (paths.length === 1) return new Map()
      const half = paths.length >> 1
      return new Map([...(await this.read(paths.slice(0, half))), ...(await this.read(paths.slice(half)))])
    }
  }

  private query(paths: string[]): Promise<Map<string, Footer>> {
    const list = fileListLiteral([...new Set(paths)])
    return this.database.withConnection({}, async (connection) => {
      const counts = await connection.tuples<[string, number]>(
        `SELECT file_name, num_rows::DOUBLE FROM parquet_file_metadata(${list})`,
      )
      const elements = await connection.tuples<SchemaRow>(`
        SELECT file_name, name, coalesce(num_children, 0)::INTEGER, duckdb_type
        FROM parquet_schema(${list}) ORDER BY column_id`)
      const schemas = new Map(
        groupBy(elements, ([file]) => file).map((schema) => [schema[0]?.[0], schema.slice(1)]),
      )
      return new Map(
        counts.map(([file, rows]) => {
          const schema = schemas.get(file) ?? []
          const shape = JSON.stringify(schema.map((element) => element.slice(1)))
          return [unmarked(file), { rows, names: topLevelNames(schema), shape }]
        }),
      )
    })
  }
}

/** A footer lists its schema depth first, each element with the number of its children. */
function topLevelNames(schema: readonly SchemaRow[]): string[] {
  const names: string[] = []
  let nested = 0
  for (const [, name, children] of schema) {
    if (nested === 0) names.push(name)
    else nested--
    nested += children
  }
  return names
}
