import { randomUUID } from 'node:crypto'
import { realpath } from 'node:fs/promises'
import os from 'node:os'
import path from 'node:path'
import { DuckDBInstance } from '@duckdb/node-api'
import pLimit from 'p-limit'
import { TarnError } from '@shared/errors'
import { anySignal } from '../system/any-signal'
import { exists } from '../system/files'
import { createScratchFolder, type ScratchFolder } from '../system/scratch-folder'
import { Connection, type ConnectionOptions } from './connection'
import { escapePattern, listLiteral } from './quote'

export interface DatabaseOptions {
  /** In DuckDB's notation, such as `4GB`. Work beyond it spills to the scratch folder. */
  memoryLimit?: string
}

export interface JobOptions extends ConnectionOptions {
  /**
   * For a long query that can use only one core anyway. When one of DuckDB's workers takes such a query, the
   * calling thread spins until it ends. So it runs in a second DuckDB, which has no workers and shares no tables.
   */
  singleThreaded?: boolean
}

type StartInstance = (settings?: Record<string, string>) => Promise<DuckDBInstance>

// Each query holds one of libuv's four threads, and file access needs one too.
const queryGate = pLimit(3)

const SESSION_SETTINGS = [
  'enable_progress_bar',
  'enable_progress_bar_print',
  'progress_bar_time',
  'preserve_insertion_order',
  'errors_as_json',
]

/** An in-memory DuckDB that can reach one folder and its own scratch space, and nothing else. */
export class Database {
  private readonly closing = new AbortController()
  private readonly jobs = new Set<Promise<unknown>>()
  private workerless?: Promise<DuckDBInstance>

  private constructor(
    private readonly instance: DuckDBInstance,
    private readonly start: StartInstance,
    /** The real path of the open folder. */
    readonly root: string,
    private readonly scratchFolder: ScratchFolder,
  ) {}

  /** Outside the open folder, so that browsing writes nothing into it. Removed on close. */
  get scratch(): string {
    return this.scratchFolder.path
  }

  static async open(folder: string, options: DatabaseOptions = {}): Promise<Database> {
    const root = await realpath(folder)
    await refuseEscapedTwin(root)
    const memoryLimit = options.memoryLimit ?? defaultMemoryLimit()
    const scratch = await createScratchFolder()
    const start: StartInstance = (settings) =>
      startConfined(root, scratch.path, { memory_limit: memoryLimit, ...settings })
    return new Database(await start(), start, root, scratch)
  }

  /** Lends `work` a connection of its own. Aborting the signal, or closing the database, stops its query. */
  async withConnection<Result>(
    options: JobOptions,
    work: (connection: Connection) => Promise<Result>,
  ): Promise<Result> {
    this.closing.signal.throwIfAborted()
    const job = this.lend(options, work)
    this.jobs.add(job)
    try {
      return await job
    } finally {
      this.jobs.delete(job)
    }
  }

  /** A path in the scratch folder that nothing uses yet. */
  scratchFile(extension: string): string {
    return path.join(this.scratch, `${randomUUID()}${extension}`)
  }

  async close(): Promise<void> {
    this.closing.abort()
    await Promise.allSettled(this.jobs)
    this.instance.closeSync()
    await this.workerless?.then(
      (instance) => instance.closeSync(),
      () => undefined,
    )
    await this.scratchFolder.remove()
  }

  private async lend<Result>(
    { signal, onProgress, singleThreaded }: JobOptions,
    work: (connection: Connection) => Promise<Result>,
  ): Promise<Result> {
    const instance = singleThreaded ? await (this.workerless ??= this.start({ threads: '1' })) : this.instance
    const native = await instance.connect()
    const stop = anySignal(signal, this.closing.signal)
    try {
      const connection = new Connection(native, queryGate, { signal: stop.signal, onProgress })
      if (onProgress) {
        await connection.run(
          'SET enable_progress_bar = true; SET enable_progress_bar_print = false; SET progress_bar_time = 0',
        )
      }
      return await work(connection)
    } finally {
      stop.release()
      native.closeSync()
    }
  }
}

async function startConfined(
  root: string,
  scratch: string,
  settings: Record<string, string>,
): Promise<DuckDBInstance> {
  const instance = await DuckDBInstance.create(':memory:', {
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    allow_community_extensions: 'false',
    allow_persistent_secrets: 'false',
    // The operating system already caches local files, and knows when they change.
    enable_external_file_cache: 'false',
    temp_directory: path.join(scratch, `spill-${randomUUID()}`),
    ...settings,
  })
  // DuckDB checks a pattern before it expands it, so a folder named `a [old]` must be allowed as escaped too.
  const allowed = [root, scratch].flatMap((directory) => [directory, escapePattern(directory)])
  const setup = await instance.connect()
  await setup.run(`
      SET GLOBAL TimeZone = 'UTC';
      SET GLOBAL Calendar = 'gregorian';
      SET allowed_directories = ${listLiteral(allowed)};
      SET enable_external_access = false;
      SET allowed_configs = ${listLiteral(SESSION_SETTINGS)};
      SET lock_configuration = true`)
  setup.closeSync()
  return instance
}

/** A folder that really has the root's escaped name would be open to SQL too, and read in place of a missing file. */
async function refuseEscapedTwin(root: string): Promise<void> {
  const twin = escapePattern(root)
  if (twin === root || !(await exists(twin).catch(() => false))) return
  throw new TarnError(`Queries could not tell ${root} from ${twin}.`, { hint: 'Rename one of the two.' })
}

function defaultMemoryLimit(): string {
  const limit = process.env.TARN_MEMORY_LIMIT || `${Math.floor(os.totalmem() / 2 ** 21)}MiB`
  if (/^\d+(\.\d+)? *[KMGT](i?B)?$/i.test(limit)) return limit
  throw new TarnError(`TARN_MEMORY_LIMIT is ${limit}, which is not a size.`, {
    hint: 'Write it as 500MB or 4GB.',
  })
}
