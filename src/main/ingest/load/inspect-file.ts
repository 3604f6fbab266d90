import type { Cell } from '@shared/columns'
import type {
  Corrections,
  Detected,
  ImportPreview,
  ImportSettings,
  RejectedRow,
} from '@shared/contract/import'
import { fromProblem, type Problem, TarnError, toProblem } from '@shared/errors'
import { sourceSchema } from '@shared/pipeline/source-schema'
import { plural } from '@shared/plural'
import type { Database } from '../../duckdb/database'
import { identifier } from '../../duckdb/quote'
import { declareColumns, type FoundColumns } from '../columns/declare-columns'
import { inferColumns } from '../columns/infer-columns'
import { formatFor } from '../formats/format-table'
import { assertSettingsApply } from '../formats/idle-settings'
import type { Batch, RawFile, ReadContext, Reader } from '../model'
import { planBatches } from './batches'
import { stageRows, withReader } from './fallbacks'
import type { StagedRows } from './typed-rows'

export interface Inspection {
  file: RawFile
  found: FoundColumns
  /** For its source. The rest is left to be detected in each file that is added later. */
  settings: ImportSettings
  preview: ImportPreview
}

const EXAMPLES = 3
const REJECTS_SHOWN = 5
const MAX_TEXT = 300

/** Reads a whole file as the source inferred from it would, and keeps none of its rows. */
export async function inspectFile(
  database: Database,
  file: RawFile,
  { settings, types }: Corrections,
  signal: AbortSignal,
): Promise<Inspection> {
  const preview: ImportPreview = {
    detected: null,
    columns: [],
    counts: null,
    firstRejected: [],
    problem: null,
  }
  const inspection: Inspection = { file, found: { columns: [], fields: [] }, settings, preview }

  async function read<Result>(
    declared: object,
    work: (context: ReadContext, reader: Reader, batch: Batch) => Promise<Result>,
  ): Promise<Result> {
    const source = { name: '', spec: sourceSchema.parse({ files: '**', ...settings, ...declared }) }
    const [batch] = await planBatches([{ file, start: 0, rowsBefore: 0 }], source)
    if (!batch || batch.layout.format === 'empty')
      throw new TarnError('The file is empty.', { file: file.path })
    preview.detected ??= formatFor(batch.layout).describe(batch.layout, settings)
    return withReader({ database, source, signal }, batch, (context, reader) => {
      assertSettingsApply(file, settings, batch.layout, reader)
      return work(context, reader, batch)
    })
  }

  try {
    const { found, notation, lists, unsettled } = await read(
      { extra_columns: true },
      (context, reader, { parts }) => inferColumns(context, reader, parts, types),
    )
    const detected = preview.detected as Detected
    const { unnest, orient } = detected.settings
    preview.detected = {
      ...detected,
      settings: { ...detected.settings, ...notation },
      lists: unnest ? [unnest] : lists,
    }
    preview.columns = found.columns.map(({ name, field, type }) => ({
      name,
      header: field.name,
      type: unsettled.has(name) ? null : type,
      examples: [],
    }))
    Object.assign(inspection, { found, settings: { ...settings, unnest, orient } })

    const { examples, ...outcome } = await read(
      { columns: declareColumns(found), ...inspection.settings },
      tryLoading,
    )
    Object.assign(preview, outcome)
    for (const [index, column] of preview.columns.entries())
      column.examples = examples.map((row) => row[index] ?? null)
    const [open] = unsettled.values()
    if (open) throw fromProblem({ ...open, file: file.path })
    preview.problem = mostlyRejected(file, preview)
  } catch (error) {
    signal.throwIfAborted()
    preview.problem = toProblem(error)
  }
  return inspection
}

async function tryLoading(
  context: ReadContext,
  reader: Reader,
  { parts }: Batch,
): Promise<Pick<ImportPreview, 'counts' | 'firstRejected'> & { examples: Cell[][] }> {
  const { connection, spec } = context
  const staged = (await stageRows(context, reader, {
    parts,
    extras: [],
    loadDate: new Date().toISOString(),
  })) as StagedRows
  const { rows = 0, rejected = 0 } = staged.counts.get(0) ?? {}
  const texts = Object.keys(spec.columns).map((name) => `left(${identifier(name)}::VARCHAR, ${MAX_TEXT})`)
  return {
    counts: { rows, rejected },
    examples: await connection.tuples<Cell[]>(
      `SELECT ${texts.join(', ')} FROM (${staged.loaded} LIMIT ${EXAMPLES})`,
    ),
    firstRejected: await connection.rows<RejectedRow>(`
      SELECT line::DOUBLE AS line, left(text, ${MAX_TEXT}) AS text, reason
      FROM (${staged.rejected} LIMIT ${REJECTS_SHOWN})`),
  }
}

/** A run would refuse such a file. */
function mostlyRejected(file: RawFile, { counts, firstRejected: [first] }: ImportPreview): Problem | null {
  if (!counts || !first || counts.rejected <= counts.rows) return null
  return {
    message: `${counts.rejected.toLocaleString('en-US')} of ${plural(counts.rows + counts.rejected, 'row')} cannot be read. ${first.reason}`,
    file: file.path,
    line: first.line ?? undefined,
    hint: "Check the delimiter, the header line and the columns' types.",
  }
}
