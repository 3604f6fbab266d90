import { z } from 'zod'
import { chartSpecSchema } from './chart-spec'

export const CHART_FORMAT = 1

/** Stands for `table` in a chart of a query, and so names its rows in messages. */
export const QUERY_TABLE = 'The query'

function withQueryTable(file: unknown): unknown {
  return typeof file === 'object' && file !== null && 'sql' in file ? { table: QUERY_TABLE, ...file } : file
}

/** charts/<name>.yaml: the keys of a pipeline's chart, with `sql` in place of `table` where it draws a query. */
export const chartFileSchema = z.preprocess(
  withQueryTable,
  chartSpecSchema
    .safeExtend({ format: z.literal(CHART_FORMAT), sql: z.string().min(1).optional() })
    .refine(({ sql, table, levels }) => sql === undefined || (table === QUERY_TABLE && !levels), {
      message: 'A chart with sql cannot also have a table or levels.',
      path: ['sql'],
    })
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- The format belongs to the file, not the chart.
    .transform(({ format, sql, ...spec }) => ({ spec, sql })),
)
