import { groupBy } from '../../system/group-by'
import { fileStats, liveRows } from '../stats'
import type { DataFile, Snapshot } from '../types'
import { isWrittenByTarn } from '../write/write'

export interface CompactionRules {
  /** Merge only where several files of like size have piled up, so that a row is rewritten just a few times. */
  tiered: boolean
  /** For a table that is rewritten by time range: its files merge in order of this column, and stay small. */
  time?: { column: string; rowsPerFile: number }
  /** For any other table that is rewritten in part. */
  rowsPerFile?: number
}

const TARGET_BYTES = 64 * 2 ** 20
/** This many files of one tier make one of the next. */
const FAN_IN = 8

/** The groups of files that should each become one. A group's files are neighbours in one partition. */
export function planCompaction(snapshot: Snapshot, rules: CompactionRules): DataFile[][] {
  const { tiered, time, rowsPerFile = time?.rowsPerFile } = rules
  const fullness = (file: DataFile): number =>
    isWrittenByTarn(file.path)
      ? Math.max(file.size / TARGET_BYTES, rowsPerFile ? (liveRows(file) ?? Infinity) / rowsPerFile : 0)
      : Infinity

  return partitionsOf(snapshot).flatMap((partition) => {
    const ordered = time ? inTimeOrder(partition, time.column) : partition
    // A stream's next batch is likely to rewrite the file of the latest period, so that one stays small.
    const runs = smallRuns(tiered && time ? ordered.slice(0, -1) : ordered, fullness)
    return (tiered ? runs.flatMap(crowdedTiers) : runs).flatMap((run) => pack(run, fullness))
  })
}

function partitionsOf({ files, partitionColumns }: Snapshot): DataFile[][] {
  return groupBy(files, (file) => JSON.stringify(partitionColumns.map((name) => file.partitionValues[name])))
}

function inTimeOrder(files: readonly DataFile[], column: string): DataFile[] {
  const start = (file: DataFile): number => {
    const min = fileStats(file).minValues?.[column]
    return typeof min === 'string' ? Date.parse(min) : -Number.MAX_VALUE
  }
  return [...files].sort((a, b) => start(a) - start(b))
}

/** The stretches between the files that are at least half full. */
function smallRuns(files: readonly DataFile[], fullness: (file: DataFile) => number): DataFile[][] {
  const runs: DataFile[][] = [[]]
  for (const file of files) {
    if (fullness(file) < 0.5) runs.at(-1)?.push(file)
    else runs.push([])
  }
  return runs
}

/** As in Lucene's LogMergePolicy, a tier reaches to its last file, and takes in smaller ones on the way. */
function crowdedTiers(run: readonly DataFile[]): DataFile[][] {
  if (run.length < FAN_IN) return []
  const tiers = run.map((file) => Math.floor(Math.log2(liveRows(file) || 1) / Math.log2(FAN_IN)))
  const end = tiers.lastIndexOf(tiers.reduce((a, b) => Math.max(a, b))) + 1
  return [...(end >= FAN_IN ? [run.slice(0, end)] : []), ...crowdedTiers(run.slice(end))]
}

function pack(run: readonly DataFile[], fullness: (file: DataFile) => number): DataFile[][] {
  const groups: DataFile[][] = []
  let filled = Infinity
  for (const file of run) {
    if (filled + fullness(file) > 1) {
      groups.push([])
      filled = 0
    }
    groups.at(-1)?.push(file)
    filled += fullness(file)
  }
  return groups.filter((group) => group.length > 1)
}
