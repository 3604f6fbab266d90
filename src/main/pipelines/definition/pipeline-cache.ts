import { readdir } from 'node:fs/promises'
import type { Database } from '../../duckdb/database'
import { statFiles } from '../../ingest/raw-file'
import { orIfMissing } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { loadPipelines, pipelineNames } from '../definition/load-pipelines'
import { type Pipeline, pipelineFile } from '../definition/pipeline'

/** Parses the pipelines again only when their files have changed, because a stream asks several times a batch. */
export class PipelineCache {
  private last: { stamp: string; pipelines: Pipeline[] } | null = null

  constructor(private readonly database: Database) {}

  async load(): Promise<Pipeline[]> {
    // Loading says what is wrong, and with which pipeline.
    const stamp = await this.stamp().catch(() => null)
    if (this.last && stamp === this.last.stamp) return this.last.pipelines
    const pipelines = await loadPipelines(this.database)
    // A failure may have had a passing cause, such as a file that an editor held.
    this.last = stamp !== null && pipelines.every(({ spec }) => spec) ? { stamp, pipelines } : null
    return pipelines
  }

  private async stamp(): Promise<string> {
    const { root } = this.database
    const paths: string[] = []
    for (const name of await pipelineNames(root)) {
      const files = await orIfMissing(readdir(await resolveInside(root, pipelineFile(name, ''))), [])
      paths.push(...files.map((file) => pipelineFile(name, file)))
    }
    return JSON.stringify((await statFiles(root, paths)).map(({ path, stamp }) => [path, stamp]))
  }
}
