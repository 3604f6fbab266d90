import { z } from 'zod'
import type { Cell, Column } from '../columns'
import { filterSchema, type Filter, type Operator } from '../filter'
import { datasetSchema } from './dataset'
import { takes } from './request'

const column = z.string()

export { filterSchema, type Filter, type Operator }

/** Nulls come last either way, and ties keep the order of the table. */
const sortSchema = z.object({ column, descending: z.boolean() })
export type Sort = z.infer<typeof sortSchema>

const viewSchema = z.object({ dataset: datasetSchema, filters: z.array(filterSchema).default([]) })

const pageSchema = viewSchema.extend({
  sort: z.array(sortSchema).default([]),
  offset: z.int().min(0),
  limit: z.int().min(1).max(1000),
})
export type PageQuery = Omit<z.infer<typeof pageSchema>, 'dataset'>

const cellsSchema = pageSchema.extend({ limit: z.int().min(1), columns: z.array(column).min(1) })
export type CellsQuery = Omit<z.infer<typeof cellsSchema>, 'dataset'>

export interface GridSummary {
  columns: Column[]
  totalRows: number
  /** How many pass the filters. */
  matchingRows: number
}

export interface GridPage {
  /** The names of the cells in each row, since the table may have changed since its summary. */
  columns: string[]
  rows: Cell[][]
}

export interface ColumnValues {
  /** The most frequent first. */
  values: { value: Cell; rows: number }[]
  /** How many rarer ones there are. */
  omitted: number
}

export const gridRequests = {
  'grid.values': takes(viewSchema.extend({ column })).returns<ColumnValues>(),
  'grid.summary': takes(viewSchema).returns<GridSummary>(),
  'grid.page': takes(pageSchema).returns<GridPage>(),
  /** Whole values, to copy or inspect. */
  'grid.cells': takes(cellsSchema).returns<Cell[][]>(),
}
