import path from 'node:path'
import { METADATA_COLUMNS } from '@shared/columns'
import { uriToPath } from '../../delta/file-paths'
import { scanSql } from '../../delta/read/scan'
import type { DataFile, Snapshot, WrittenFiles } from '../../delta/types'
import { discardFiles, writeFiles } from '../../delta/write/write'
import type { Connection } from '../../duckdb/connection'
import { fileListLiteral, identifiers, listLiteral } from '../../duckdb/quote'
import { type BatchOptions, isOneBigPart } from '../../ingest/load/batches'
import type { ExtraColumn } from '../../ingest/columns/extra-columns'
import type { TypedColumn } from '../../ingest/columns/column-cells'
import type { Batch, ReadContext, Reader } from '../../ingest/model'
import type { Survey } from '../../ingest/columns/survey'
import { type PartCounts, quickRowsSql, type RowRequest, stageRows } from '../../ingest/load/typed-rows'
import { remove } from '../../system/files'
import { type Ledger, rejectsFilesOf, type Segment, total, withSegments } from './ledger'
import type { LoadPlan } from './plan-load'
import { type PartRecord, readSteadily } from './read-steadily'
import { newRejectsFile, writeRejectedRows } from './rejected-rows'

export interface LoadedPart {
  segment: Segment
  firstRejected: PartCounts['firstRejected']
}

interface WrittenBatch {
  files: DataFile[]
  counts: Map<number, Partial<PartCounts>>
  rejects?: string
  surveys?: readonly Survey[]
}

/** Writes the data files of one commit, each tagged with what it holds, and can take them all back. */
export class BronzeWriter {
  /** Ready to commit. */
  readonly files: DataFile[] = []
  private readonly written: DataFile[] = []
  private readonly rejectsFiles: string[] = []
  private readonly loadDate = new Date().toISOString()

  constructor(
    private readonly options: BatchOptions,
    private readonly directory: string,
    /** All the extra columns that the table will have. */
    private readonly extras: readonly TypedColumn[],
  ) {}

  async load(batch: Batch, { surveyOf, records }: LoadPlan): Promise<LoadedPart[]> {
    const { layout, parts } = batch
    const planned = parts.flatMap((part) => surveyOf.get(part) ?? [])
    const extras = this.columnsWithValues(planned.flatMap((survey) => survey.extras ?? []))
    const request = {
      parts,
      extras,
      surveys: planned.length > 0 ? planned : undefined,
      loadDate: this.loadDate,
    }
    const {
      files,
      counts,
      rejects,
      copied,
      surveys = planned,
    } = await readSteadily(this.options, batch, records, async (context, reader) => ({
      ...((await this.writeQuickly(context, reader, request)) ??
        (await this.writeCarefully(context, reader, request))),
      copied: context.copied,
    }))
    const lineBased = !copied && (layout.format === 'csv' || layout.format === 'json-lines')
    const loaded = parts.map((part, index): LoadedPart => {
      const { rows = 0, rejected = 0, openQuote = false, firstRejected = null } = counts.get(index) ?? {}
      const record = records.get(part.file.path)?.record as PartRecord
      const segment: Segment = {
        ...record,
        rows,
        rejected,
        appendable: record.appendable && lineBased && part.rowsBefore + rows > 0,
        openQuote: openQuote || record.openQuote,
        rejects: rejects && rejected > 0 ? [rejects] : undefined,
        clues: surveys[index]?.clues,
        extras: surveys[index]?.extras,
      }
      return { segment, firstRejected }
    })
    const segments = loaded.map(({ segment }) => segment)
    this.files.push(...files.map((file) => withSegments(file, segments)))
    return loaded
  }

  /** Copies the rows of some of a data file's segments into a new one. */
  async keep(snapshot: Snapshot, file: DataFile, segments: readonly Segment[], kept: Ledger): Promise<void> {
    const { database, source, signal } = this.options
    const extras = this.columnsWithValues(segments.flatMap((segment) => segment.extras ?? []))
    const columns = [
      ...Object.keys(source.spec.columns),
      ...extras.map(({ name }) => name),
      ...METADATA_COLUMNS,
    ]
    const paths = [...new Set(segments.map((segment) => segment.path))]
    const lastRows = paths.map((file) => total(kept.get(file) ?? [], 'rows'))
    const { files } = await database.withConnection({ signal }, async (connection) =>
      this.write(
        connection,
        `
        SELECT ${identifiers(columns)} FROM (${await scanSql(connection, snapshot, { files: [file] })})
        JOIN (SELECT unnest(${listLiteral(paths)}) AS _source_path, unnest([${lastRows.join(', ')}]) AS __tarn_last_row)
          USING (_source_path)
        WHERE _row_number <= __tarn_last_row
        ORDER BY _source_path, _row_number`,
      ),
    )
    this.files.push(...files.map((copy) => withSegments(copy, segments)))
  }

  /** Removes what was written from a file that grew meanwhile, and had to be read again. */
  async discardUnused(): Promise<void> {
    const used = new Set(this.files.flatMap((file) => [file.path, ...rejectsFilesOf(file)]))
    await discardFiles(
      this.directory,
      this.written.filter((file) => !used.has(file.path)),
    )
    const unused = this.rejectsFiles.filter((file) => !used.has(path.basename(file)))
    await Promise.all(unused.map((file) => remove(file)))
  }

  async discard(): Promise<void> {
    await discardFiles(this.directory, this.written)
    await Promise.all(this.rejectsFiles.map((file) => remove(file)))
  }

  /** A data file leaves out the extra columns in which it has no values, as those may leave the table before it does. */
  private columnsWithValues(found: readonly ExtraColumn[]): TypedColumn[] {
    const names = new Set(found.filter(({ type }) => type !== null).map(({ name }) => name.toLowerCase()))
    return this.extras.filter(({ name }) => names.has(name.toLowerCase()))
  }

  private async writeQuickly(
    { connection, spec }: ReadContext,
    reader: Reader,
    request: RowRequest,
  ): Promise<WrittenBatch | null> {
    const select = quickRowsSql(spec, reader, request)
    if (select === null) return null
    const { database, signal } = this.options
    const writing = isOneBigPart(request.parts)
      ? database.withConnection({ signal, singleThreaded: true }, (own) => this.write(own, select))
      : this.write(connection, select)
    // Whatever went wrong, the careful way either copes with it or meets it again and can name it.
    const written = await writing.catch(() => null)
    signal.throwIfAborted()
    if (!written) return null
    const { files, rows } = written
    if (request.parts.length === 1) return { files, counts: new Map([[0, { rows }]]) }
    const paths = files.map((file) => uriToPath(this.directory, file.path))
    const byPath = new Map(
      await connection.tuples<[string, number]>(`
        SELECT _source_path, count(*)::DOUBLE FROM read_parquet(${fileListLiteral(paths)}, hive_partitioning = false) GROUP BY 1`),
    )
    return {
      files,
      counts: new Map(request.parts.map(({ file }, index) => [index, { rows: byPath.get(file.path) }])),
    }
  }

  private async writeCarefully(
    context: ReadContext,
    reader: Reader,
    request: RowRequest,
  ): Promise<WrittenBatch> {
    const { loaded, rejected, counts, surveys } = await stageRows(context, reader, request)
    const { files } = await this.write(context.connection, loaded)
    if ([...counts.values()].every((part) => part.rejected === 0)) return { files, counts, surveys }
    const rejectsFile = await newRejectsFile(this.options.database.root, this.directory)
    this.rejectsFiles.push(rejectsFile)
    await writeRejectedRows(context.connection, rejected, rejectsFile)
    return { files, counts, surveys, rejects: path.basename(rejectsFile) }
  }

  private async write(connection: Connection, select: string): Promise<WrittenFiles> {
    const written = await writeFiles(connection, this.directory, select)
    this.written.push(...written.files)
    return written
  }
}
