import { randomUUID } from 'node:crypto'
import { BOOLEAN, type DuckDBConnection, DuckDBScalarFunction, VARCHAR } from '@duckdb/node-api'
import { internalName } from '@shared/internal-names'
import { literal } from './quote'

// A COPY has one output. Through this function it can also hand a few texts to JavaScript as it runs, so that the
// odd rows of a file need no second scan to be found.

const FUNCTION = internalName('report')

const listening = new Map<string, Reports>()

/** Collects the texts that one query reports. The query fails once they are more than `limit`. */
export class Reports {
  readonly texts: string[] = []
  private readonly key = randomUUID()

  constructor(private readonly limit: number) {}

  /** SQL that reports `text` and is true. It is slow, so it belongs in a branch that few rows take. */
  sql(text: string): string {
    return `${FUNCTION}(${literal(this.key)}, ${text})`
  }

  get overflowed(): boolean {
    return this.texts.length > this.limit
  }

  async during<Result>(query: () => Promise<Result>): Promise<Result> {
    listening.set(this.key, this)
    try {
      return await query()
    } finally {
      listening.delete(this.key)
    }
  }
}

/** For every connection of the same instance. */
export function defineReportFunction(connection: DuckDBConnection): void {
  const report = DuckDBScalarFunction.create({
    name: FUNCTION,
    parameterTypes: [VARCHAR, VARCHAR],
    returnType: BOOLEAN,
    volatile: true,
    mainFunction(info, input, output) {
      const [keys, texts] = [input.getColumnVector(0), input.getColumnVector(1)]
      const reports = listening.get(String(keys.getItem(0)))
      if (!reports) return info.setError(`${FUNCTION} is for Tarn's own use`)
      for (let row = 0; row < input.rowCount; row++) {
        reports.texts.push(String(texts.getItem(row)))
        output.setItem(row, true)
      }
      output.flush()
      if (reports.overflowed) info.setError('Too many rows were reported')
    },
  })
  connection.registerScalarFunction(report)
}
