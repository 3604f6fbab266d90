import type { Optimized, TableOutcome } from '@shared/contract/upkeep'
import { TarnError } from '@shared/errors'
import { durationMs } from '@shared/pipeline/trigger-schema'
import { commitsSinceCheckpoint, writeCheckpoint } from '../../delta/upkeep/write-checkpoint'
import { loadPipelines } from '../definition/load-pipelines'
import { pipelineFile, tableKey } from '../definition/pipeline'
import type { Engine } from '../engine'
import { hasForeignCommit } from '../owned-table'
import { compactTable } from './compact-table'
import { forEachOwnTable } from './own-tables'

/** Merges all the small files of each table, and writes a checkpoint. The caller must hold the folder's lock. */
export async function optimizeTables(
  engine: Engine,
  names: readonly string[],
  signal: AbortSignal,
): Promise<TableOutcome<Optimized>[]> {
  const { database, delta } = engine
  const pipelines = await loadPipelines(database)
  return forEachOwnTable(engine, names, signal, async ({ name, pipeline, snapshot }) => {
    if (hasForeignCommit(snapshot)) {
      throw new TarnError('This table was changed outside its pipeline.', {
        hint: `Run ${pipeline} first, which builds it anew.`,
      })
    }
    const owner = pipelines.find((each) => each.name === pipeline)
    // Only the definition tells whether the table's files must stay narrow in time.
    if (owner?.problem) {
      throw new TarnError(`The pipeline ${pipeline} has an error.`, {
        file: pipelineFile(pipeline),
        hint: 'Mend it first.',
      })
    }
    const node = owner?.nodes.find((each) => tableKey(each.name) === tableKey(name))
    const compacted = await compactTable({ database, delta, signal }, node, snapshot, { tiered: false })
    if (compacted !== snapshot) engine.emit({ type: 'tables-changed', tables: [name] })
    const retain = owner?.spec?.vacuum?.retain
    if ((await commitsSinceCheckpoint(compacted)) > 0)
      await database.withConnection({ signal }, (connection) =>
        writeCheckpoint(connection, compacted, retain ? durationMs(retain) : undefined),
      )
    return { filesBefore: snapshot.files.length, filesAfter: compacted.files.length }
  })
}
