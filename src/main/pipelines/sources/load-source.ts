import { TarnError } from '@shared/errors'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { plural } from '@shared/plural'
import type { DataFile } from '../../delta/types'
import { schemaOf } from '../../delta/write'
import { searchFiles } from '../../ingest/list-files'
import { assertUnchanged } from '../../ingest/raw-file'
import { batchBytes } from '../../ingest/reader'
import { emptyRowsSql } from '../../ingest/typed-rows'
import { commitOwned, isUncommitted, openOwnedTable, type OwnedTable } from '../owned-table'
import type { StepContext, StepOutcome } from '../run/step-context'
import { BronzeWriter, type LoadedPart } from './bronze-writer'
import { sourceDefinition } from './file-changes'
import { inParallel } from './in-parallel'
import { segmentsOf, total } from './ledger'
import { listingWarnings, loadWarnings } from './load-warnings'
import { type LoadPlan, planLoad } from './plan-load'

export interface Source {
  name: string
  /** With parameters already substituted. */
  spec: SourceSpec
}

/** Brings a bronze table up to date with its raw files in one commit, or leaves it as it was. */
export async function loadSource(context: StepContext, source: Source): Promise<StepOutcome> {
  const { database, delta, signal, report } = context
  const table = await openOwnedTable(database.root, delta, context.pipeline, source.name)
  const listing = await searchFiles(database.root, source.spec.files)
  for (const warning of listingWarnings(source.spec, listing)) report({ warning })
  const { files } = listing
  const options = { database, source, signal }
  const plan = await planLoad(options, table, files, context.full)
  if (!plan) return { action: 'unchanged', summary: 'No new files', version: table.snapshot?.version ?? null }

  const schema = await database.withConnection({ signal }, (connection) =>
    schemaOf(connection, emptyRowsSql(source.spec, plan.extras)),
  )
  const writer = new BronzeWriter(options, table.directory, plan.extras)
  let remove: DataFile[]
  try {
    await loadBatches(context, plan, writer)
    remove = await dropOutdatedRows(table, plan, writer)
    signal.throwIfAborted()
  } catch (error) {
    await writer.discard()
    throw error
  }
  const { version } = await commitOwned(delta, table, {
    operation: 'WRITE',
    operationParameters: { mode: plan.rebuilt ? 'Overwrite' : 'Append' },
    add: writer.files,
    remove,
    schema,
    partitionColumns: [],
    definition: sourceDefinition(source.spec),
    rebuilt: plan.rebuilt,
  }).catch(async (error: unknown) => {
    if (await isUncommitted(delta, table, error)) await writer.discard()
    throw error
  })
  if (!plan.rebuilt) return { action: 'incremental', summary: `Applied ${plan.reason}`, version }
  const count = plural(files.length, 'file')
  return {
    action: 'rebuilt',
    summary: table.snapshot ? `Reloaded ${count}: ${plan.reason}` : `Loaded ${count}`,
    version,
  }
}

async function loadBatches(
  { database, report }: StepContext,
  plan: LoadPlan,
  writer: BronzeWriter,
): Promise<void> {
  const allBytes = batchBytes(plan.batches.flatMap((batch) => batch.parts))
  const done = { bytes: 0, rows: 0, rejected: 0 }
  const loaded = await inParallel(plan.batches, async (batch) => {
    const files = batch.parts.map((part) => part.file)
    // A file that changed explains any failure to read it, so that error takes the other's place.
    const parts = await writer.load(batch, plan.surveyOf).finally(() => assertUnchanged(database.root, files))
    const segments = parts.map((part) => part.segment)
    done.bytes += batchBytes(batch.parts)
    done.rows += total(segments, 'rows')
    done.rejected += total(segments, 'rejected')
    report({
      progress: done.bytes / Math.max(allBytes, 1),
      rowsIn: done.rows + done.rejected,
      rowsRejected: done.rejected,
    })
    for (const part of parts) assertMostlyLoaded(part, plan)
    return parts
  })
  report({ rowsOut: done.rows })
  for (const warning of loadWarnings(loaded.flat(), plan.deleted)) report({ warning })
}

/** Judges the whole file, so that the verdict is the same whether it came at once or grew. */
function assertMostlyLoaded({ segment, firstRejected }: LoadedPart, { kept }: LoadPlan): void {
  const segments = [...(kept.get(segment.path) ?? []), segment]
  const [rows, rejected] = [total(segments, 'rows'), total(segments, 'rejected')]
  if (rejected <= rows) return
  throw new TarnError(
    `${rejected.toLocaleString('en-US')} of ${plural(rows + rejected, 'row')} cannot be read. ${firstRejected?.reason ?? ''}`,
    {
      file: segment.path,
      line: firstRejected?.line ?? undefined,
      hint: "Mend the file or move it away, or change the source's columns in pipeline.yaml.",
    },
  )
}

/** Gives the data files to remove, having copied out of them the rows that stay. */
async function dropOutdatedRows(
  { snapshot }: OwnedTable,
  plan: LoadPlan,
  writer: BronzeWriter,
): Promise<DataFile[]> {
  if (!snapshot) return []
  if (plan.rebuilt) return [...snapshot.files]
  const outdated = snapshot.files.filter((file) => segmentsOf(file).some(({ path }) => !plan.kept.has(path)))
  await inParallel(outdated, async (file) => {
    const staying = segmentsOf(file).filter(({ path }) => plan.kept.has(path))
    if (staying.length > 0) await writer.keep(snapshot, file, staying)
  })
  return outdated
}
