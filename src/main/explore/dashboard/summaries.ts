import pLimit from 'p-limit'
import type { Database } from '../../duckdb/database'
import { type ScratchTable, writeScratchTable } from '../../duckdb/scratch-table'
import type { Relation } from '../relation'
import type { SummaryShape } from './summary-shape'
import { estimateSql, narrowedSql, summaryRelation, summarySql } from './summary-sql'

export interface SummaryLimits {
  /** A smaller table is as quick to read as its summary. */
  leastTableRows: number
  /** The most rows of a summary, as a share of its table's and outright. */
  share: number
  rows: number
}

const LIMITS: SummaryLimits = { leastTableRows: 200_000, share: 0.1, rows: 500_000 }
const MOST_KEPT = 48

interface Summary {
  table: string
  /** Of the relation that it sums up. */
  key: string
  shape: SummaryShape
  /** Null where it would be too large to help, or could not be built. */
  built: Promise<(ScratchTable & { relation: Relation }) | null>
  isSettled: boolean
  readers: number
}

/**
 * Pre-aggregated copies of large tables, after Mosaic (Heer and Moritz, 2024). A summary is grouped by the columns
 * that tiles show and the columns that may be filtered next, so that each change of a filter reads only its few rows.
 * It belongs to one version of a table, and so never goes out of date. A tile that no summary covers reads the table.
 */
export class Summaries {
  /** The least recently used comes first. */
  private readonly kept = new Set<Summary>()
  private readonly oneAtATime = pLimit(1)
  private readonly expected = new Set<Promise<unknown>>()

  constructor(
    private readonly database: Database,
    private readonly limits = LIMITS,
  ) {}

  isLarge({ rowCount }: Relation): boolean {
    return (rowCount ?? 0) >= this.limits.leastTableRows
  }

  /** Builds a summary unless one covers the shape. Gives whether one now does. Others may wait, so it cannot be cancelled. */
  async prepare(table: string, relation: Relation, shape: SummaryShape): Promise<boolean> {
    if (await smallest(this.candidates(relation, shape))) return true
    const tried = this.candidates(relation, shape).find((other) => shape.covers(other.shape))
    if (tried) return (await tried.built) !== null

    const built = this.oneAtATime(() => this.build(relation, shape))
      .catch(() => null)
      .finally(() => (summary.isSettled = true))
    const summary: Summary = { table, key: relation.key, shape, built, isSettled: false, readers: 0 }
    this.kept.add(summary)
    await this.dropUnused(summary)
    return (await built) !== null
  }

  /** Until `preparing` ends, a tile that has no summary waits: one pass for all is quicker than one for each. */
  expect<Result>(preparing: Promise<Result>): Promise<Result> {
    this.expected.add(preparing)
    return preparing.finally(() => this.expected.delete(preparing))
  }

  /** Lends `work` the smallest summary that covers the need, or else the relation itself. */
  async lend<Result>(
    relation: Relation,
    need: SummaryShape | null,
    work: (rows: Relation) => Promise<Result>,
  ): Promise<Result> {
    if (need && this.candidates(relation, need).length === 0) await Promise.allSettled(this.expected)
    const candidates = need ? this.candidates(relation, need) : []
    for (const summary of candidates) summary.readers++
    try {
      const settled = candidates.filter(({ isSettled }) => isSettled)
      const best = (await smallest(settled)) ?? (await smallest(candidates))
      if (best && this.kept.delete(best.summary)) this.kept.add(best.summary)
      return await work(best?.relation ?? relation)
    } finally {
      for (const summary of candidates) summary.readers--
    }
  }

  private candidates(relation: Relation, need: SummaryShape): Summary[] {
    return [...this.kept].filter(({ key, shape }) => key === relation.key && shape.covers(need))
  }

  private build(relation: Relation, shape: SummaryShape): Summary['built'] {
    return this.database.withConnection({}, async (connection) => {
      const most = Math.min(this.limits.rows, (relation.rowCount ?? 0) * this.limits.share)
      if (Number(await connection.value(estimateSql(relation, shape))) > most) return null
      await connection.run(`CREATE TEMP TABLE groups AS ${summarySql(relation, shape)}`)
      const table = await writeScratchTable(
        this.database,
        connection,
        await narrowedSql(connection, 'groups'),
      )
      return { ...table, relation: summaryRelation(relation, shape, table.name, table.columns) }
    })
  }

  /** Those of the table's earlier versions, and the oldest of too many. */
  private async dropUnused(latest: Summary): Promise<void> {
    for (const summary of this.kept) {
      const isOutdated = summary.table === latest.table && summary.key !== latest.key
      if (summary.readers > 0 || !summary.isSettled || (!isOutdated && this.kept.size <= MOST_KEPT)) continue
      this.kept.delete(summary)
      await (await summary.built)?.discard()
    }
  }
}

async function smallest(summaries: Summary[]): Promise<{ summary: Summary; relation: Relation } | undefined> {
  const built = await Promise.all(summaries.map(async (summary) => ({ summary, found: await summary.built })))
  return built
    .flatMap(({ summary, found }) => (found ? { summary, ...found } : []))
    .sort((a, b) => a.rows - b.rows)[0]
}
