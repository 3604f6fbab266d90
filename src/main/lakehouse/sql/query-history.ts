import { readFile } from 'node:fs/promises'
import path from 'node:path'
import pLimit from 'p-limit'
import { z } from 'zod'
import { type PastQuery, pastQuerySchema } from '@shared/contract/sql'
import { TarnError } from '@shared/errors'
import { move, orIfMissing, replaceFile } from '../../system/files'
import { digestOf } from '../../system/hash'
import { parseJson } from '../../system/parse-json'

const HISTORY_FORMAT = 1
const MAX_QUERIES = 200

const historySchema = z.object({ format: z.literal(HISTORY_FORMAT), queries: z.array(pastQuerySchema) })
const oneAtATime = pLimit(1)

/** The queries run in one folder, newest first. They are kept with the user's settings, not in the folder. */
export class QueryHistory {
  private readonly file: string

  constructor(
    dataFolder: string,
    private readonly folder: string,
  ) {
    this.file = path.join(dataFolder, 'sql-history', `${digestOf(folder)}.json`)
  }

  list(): Promise<PastQuery[]> {
    return oneAtATime(() => this.read())
  }

  add(query: PastQuery): Promise<void> {
    return this.change((queries) => [query, ...queries.filter(({ sql }) => sql !== query.sql)])
  }

  clear(): Promise<void> {
    return this.change(() => [])
  }

  private change(edit: (queries: PastQuery[]) => PastQuery[]): Promise<void> {
    return oneAtATime(async () => {
      const queries = edit(await this.read()).slice(0, MAX_QUERIES)
      const history = { format: HISTORY_FORMAT, folder: this.folder, queries }
      await replaceFile(this.file, `${JSON.stringify(history, null, 2)}\n`)
    })
  }

  private async read(): Promise<PastQuery[]> {
    const text = await orIfMissing(readFile(this.file, 'utf8'), null)
    if (text === null) return []
    const stored = parseJson(text)
    const format = z.object({ format: z.number() }).safeParse(stored).data?.format ?? HISTORY_FORMAT
    if (format > HISTORY_FORMAT) {
      throw new TarnError(`A newer version of Tarn wrote ${this.file} (format ${format}).`, {
        hint: 'Update Tarn, or move that file away. Until then, queries run but are not recorded.',
      })
    }
    const parsed = historySchema.safeParse(stored)
    if (parsed.success) return parsed.data.queries
    await move(this.file, `${this.file}.damaged-${Date.now()}`)
    return []
  }
}
