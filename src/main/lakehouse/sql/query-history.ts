import { z } from 'zod'
import { type PastQuery, pastQuerySchema } from '@shared/contract/sql'
import { FolderRecord, type RecordKind } from '../folder-record'

const MAX_QUERIES = 200

const HISTORY: RecordKind<{ queries: PastQuery[] }> = {
  directory: 'sql-history',
  format: 1,
  schema: z.object({ queries: z.array(pastQuerySchema) }),
  empty: { queries: [] },
  meanwhile: 'queries run but are not recorded',
}

/** The queries run in one folder, newest first. */
export class QueryHistory {
  private readonly record: FolderRecord<{ queries: PastQuery[] }>

  constructor(dataFolder: string, folder: string) {
    this.record = new FolderRecord(HISTORY, dataFolder, folder)
  }

  async list(): Promise<PastQuery[]> {
    return (await this.record.read()).queries
  }

  add(query: PastQuery): Promise<void> {
    return this.record.change(({ queries }) => ({
      queries: [query, ...queries.filter(({ sql }) => sql !== query.sql)].slice(0, MAX_QUERIES),
    }))
  }

  clear(): Promise<void> {
    return this.record.change(() => HISTORY.empty)
  }
}
