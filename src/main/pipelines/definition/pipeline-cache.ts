import { readdir } from 'node:fs/promises'
import type { Database } from '../../duckdb/database'
import { statFiles } from '../../ingest'
import { orIfMissing } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { readsFiles } from '../tables/resolve-inputs'
import { loadPipelines, pipelineNames } from './load-pipelines'
import { type Pipeline, pipelineFile } from './pipeline'

/** FAT keeps times to two seconds, so a file this new could change again and keep its stamp. */
const SETTLED_MS = 2000

/** Parses the pipelines again only when their files have changed, because a stream asks several times a batch. */
export class PipelineCache {
  private last: { stamp: string; pipelines: Pipeline[] } | null = null

  constructor(private readonly database: Database) {}

  async load(): Promise<Pipeline[]> {
    // Loading says what is wrong, and with which pipeline.
    const stamp = await this.stamp().catch(() => null)
    if (this.last && stamp === this.last.stamp) return this.last.pipelines
    const pipelines = await loadPipelines(this.database)
    this.last = stamp !== null && pipelines.every(isReusable) ? { stamp, pipelines } : null
    return pipelines
  }

  private async stamp(): Promise<string | null> {
    const { root } = this.database
    const paths: string[] = []
    for (const name of await pipelineNames(root)) {
      const files = await orIfMissing(readdir(await resolveInside(root, pipelineFile(name, ''))), [])
      paths.push(...files.map((file) => pipelineFile(name, file)))
    }
    const files = await statFiles(root, paths)
    if (files.some(({ changedAt }) => changedAt > Date.now() - SETTLED_MS)) return null
    return JSON.stringify(files.map(({ path, stamp }) => [path, stamp]))
  }
}

/** A failure may have had a passing cause, and a path in SQL may since have become a link that leads outside. */
function isReusable({ spec, nodes }: Pipeline): boolean {
  return spec !== null && nodes.every((node) => node.kind === 'source' || !readsFiles(node))
}
