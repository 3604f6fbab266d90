import os from 'node:os'
import { TarnError } from '@shared/errors'
import { memoryLimitReached } from '@shared/machine-faults'

const MB = 2 ** 20
const SIZE = /^(\d+(?:\.\d+)?) *([KMGT])(i?)B?$/i

/** DuckDB does not count its buffers for files, nor what the allocator holds back. */
const LEAST_ALLOWANCE = 300 * MB
/** A query is not blamed for memory that was in use before it began. */
const LEAST_GROWTH = 64 * MB

/**
 * DuckDB keeps its sorts, joins and groups within the limit, and spills the rest. It does not count the values
 * that a function builds, such as long lists, so the resident size of the process is watched as well.
 */
export class MemoryLimit {
  private readonly ceiling: number

  /** `text` is in DuckDB's notation, such as `4GB`. */
  constructor(readonly text = process.env.TARN_MEMORY_LIMIT || `${Math.floor(os.totalmem() / 2 / MB)}MiB`) {
    const [, count, unit = '', binary] = SIZE.exec(text) ?? []
    if (!count) {
      throw new TarnError(`TARN_MEMORY_LIMIT is ${text}, which is not a size.`, {
        hint: 'Write it as 500MB or 4GB.',
      })
    }
    const bytes = Number(count) * (binary ? 1024 : 1000) ** ('KMGT'.indexOf(unit.toUpperCase()) + 1)
    this.ceiling = process.memoryUsage.rss() + bytes + Math.max(LEAST_ALLOWANCE, bytes / 4)
  }

  /** Call as a query begins. The function that it gives tells why the query must stop, or null. */
  watchQuery(): () => TarnError | null {
    const most = Math.max(this.ceiling, process.memoryUsage.rss() + LEAST_GROWTH)
    return () => {
      if (process.memoryUsage.rss() <= most) return null
      const { message, hint } = memoryLimitReached(this.text)
      return new TarnError(message, { hint })
    }
  }
}
