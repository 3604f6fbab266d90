import { z } from 'zod'
import { datasetSchema } from './dataset'
import { filterSchema } from './grid'
import { takes } from './request'

const fileFormatSchema = z.enum(['xlsx', 'spreadsheet-csv', 'csv', 'json', 'parquet'])
export type FileFormat = z.infer<typeof fileFormatSchema>

const exportSchema = z.object({
  /** Chosen by the caller, to know its `export-progress` events by. */
  id: z.string(),
  dataset: datasetSchema,
  filters: z.array(filterSchema).default([]),
  /** Suggests a file name. The page never chooses the place. */
  name: z.string(),
  format: fileFormatSchema,
})

export interface Exported {
  fileName: string
  /** In a browser, an address that gives the file once. The desktop has saved it already. */
  download: string | null
  /** What the rows leave out or change of the files that were read. */
  warnings: readonly string[]
}

export interface ExportedJob {
  /** The folder that the desktop wrote to, or the name of the archive that a browser downloads. */
  place: string
  download: string | null
  warnings: string[]
}

export const exportRequests = {
  /** Null where the user closed the save dialog. */
  'export.rows': takes(exportSchema).returns<Exported | null>(),
  /** Null where the user closed the folder dialog. */
  'export.spark': takes(z.object({ pipeline: z.string() })).returns<ExportedJob | null>(),
}
