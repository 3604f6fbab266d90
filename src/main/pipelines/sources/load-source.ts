import { TarnError } from '@shared/errors'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { plural } from '@shared/plural'
import type { DataFile } from '../../delta/types'
import { schemaOf } from '../../delta/write/write'
import { batchBytes, emptyRowsSql, searchFiles } from '../../ingest'
import {
  commitOwned,
  foreignCommitWarning,
  isUncommitted,
  openOwnedTable,
  type OwnedTable,
} from '../owned-table'
import type { StepContext, StepOutcome } from '../run/step-context'
import { BronzeWriter, type LoadedPart } from './bronze-writer'
import { sourceDefinition } from './file-changes'
import { inParallel } from './in-parallel'
import { readLedger, segmentsOf, total } from './ledger'
import { listingWarnings, loadWarnings, shrinkWarnings } from './load-warnings'
import { type LoadPlan, planLoad } from './plan-load'
import type { SourceMemory } from './source-memory'
import type { ReadyFiles } from './waiting-files'

export interface Source {
  name: string
  /** With parameters already substituted. */
  spec: SourceSpec
}

/** Brings a bronze table up to date with its raw files in one commit, or leaves it as it was. */
export async function loadSource(
  context: StepContext,
  source: Source,
  memory: SourceMemory,
): Promise<StepOutcome> {
  const { database, delta, report } = context
  const table = await openOwnedTable(database.root, delta, context.pipeline, source.name)
  const listing = await searchFiles(database.root, source.spec.files)
  for (const warning of listingWarnings(source.spec, listing)) report({ warning })
  if (!context.streaming) return loadFiles(context, source, memory, table, { files: listing.files, held: [] })

  const { waiting } = memory
  const ledger = readLedger(context.full ? null : table.snapshot)
  for (;;) {
    const ready = await waiting.readyFiles(listing.files, ledger, source)
    try {
      const outcome = await loadFiles(context, source, memory, table, ready)
      waiting.markLoaded(ready)
      return { ...outcome, lookAgainInMs: ready.lookAgainInMs }
    } catch (error) {
      if (!waiting.shouldWaitAfter(error, ready)) throw error
      report({ rowsIn: 0, rowsRejected: 0 })
    }
  }
}

async function loadFiles(
  context: StepContext,
  source: Source,
  memory: SourceMemory,
  table: OwnedTable,
  ready: ReadyFiles,
  expectPlain = context.streaming,
): Promise<StepOutcome> {
  const { database, delta, signal, full, streaming, report } = context
  const { checked } = memory
  const options = { database, source, signal, full, streaming, checked, expectPlain }
  const plan = await planLoad(options, table, ready)
  if (!plan) return { action: 'unchanged', summary: 'No new files', version: table.snapshot?.version ?? null }

  const schema = await database.withConnection({ signal }, (connection) =>
    schemaOf(connection, emptyRowsSql(source.spec, plan.extras)),
  )
  const writer = new BronzeWriter(options, table.directory, plan.extras)
  let remove: DataFile[]
  try {
    if (!(await loadBatches(context, plan, writer))) {
      await writer.discard()
      return await loadFiles(context, source, memory, table, ready, false)
    }
    remove = await dropOutdatedRows(table, plan, writer)
    await writer.discardUnused()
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
  const overwritten = foreignCommitWarning(table)
  if (overwritten) report({ warning: overwritten })
  if (!full)
    for (const warning of shrinkWarnings(readLedger(table.snapshot), ready.files)) report({ warning })
  if (!plan.rebuilt) return { action: 'incremental', summary: `Applied ${plan.reason}`, version }
  const count = plural(ready.files.length, 'file')
  return {
    action: 'rebuilt',
    summary: table.snapshot ? `Reloaded ${count}: ${plan.reason}` : `Loaded ${count}`,
    version,
  }
}

/** Gives false where a batch needs a survey that the plan has spared it. */
async function loadBatches({ report }: StepContext, plan: LoadPlan, writer: BronzeWriter): Promise<boolean> {
  const allBytes = batchBytes(plan.batches.flatMap((batch) => batch.parts))
  const done = { bytes: 0, rows: 0, rejected: 0 }
  const loaded = await inParallel(plan.batches, async (batch) => {
    const parts = await writer.load(batch, plan)
    if (!parts) return null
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
  if (!loaded.every((parts) => parts !== null)) return false
  report({ rowsOut: done.rows })
  for (const warning of loadWarnings(loaded.flat(), plan.deleted)) report({ warning })
  return true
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
  const kept = new Set([...plan.kept.values()].flat())
  const outdated = snapshot.files.filter((file) => segmentsOf(file).some((segment) => !kept.has(segment)))
  await inParallel(outdated, async (file) => {
    const staying = segmentsOf(file).filter((segment) => kept.has(segment))
    if (staying.length > 0) await writer.keep(snapshot, file, staying, plan.kept)
  })
  return outdated
}
