export type Comparison = '=' | '<' | '<=' | '>' | '>='

/** What is known to hold for every row that a query keeps. It may say less than the query does. */
export type RowCondition =
  { all: RowCondition[] } | { any: RowCondition[] } | { column: string; isNull: boolean } | ColumnComparison

export interface ColumnComparison {
  column: string
  operator: Comparison
  /** SQL for a constant. */
  value: string
  /** Text keeps its order only against text: against a number, '10' comes after '9'. */
  isText: boolean
}

export const ANY_ROW: RowCondition = { all: [] }
