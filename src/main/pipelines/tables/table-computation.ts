import path from 'node:path'
import { type Column, isTemporal } from '@shared/columns'
import { TarnError } from '@shared/errors'
import { timeFilterSql } from '../../delta/read/scan'
import type { TableSchema } from '../../delta/types'
import { columnsOf, schemaOf } from '../../delta/write/write'
import type { Connection } from '../../duckdb/connection'
import { fileLiteral, identifier } from '../../duckdb/quote'
import { sqlError } from '../../duckdb/sql-error'
import { pipelineFile, type Query, tableKey, type TableNode } from '../definition/pipeline'
import { checkSteps } from '../definition/steps-query'
import type { InputTable } from '../input-table'
import type { StepContext } from '../run/step-context'
import type { RowChecker } from './expectation-counts'
import { type Plan, scanOptions } from './plan-table'

const RESULT = '__tarn_result'
const STAGED = '__tarn_staged'

/** Evaluates a table's SELECT on one connection, with its inputs as temporary views. */
export class TableComputation {
  constructor(
    private readonly connection: Connection,
    private readonly context: Pick<StepContext, 'database' | 'pipeline'>,
    private readonly node: TableNode,
    private readonly inputs: readonly InputTable[],
  ) {}

  /** Binds the SQL without running it, and checks the columns that the settings name. Call it first. */
  async schema(): Promise<TableSchema> {
    const { node, connection } = this
    for (const input of this.inputs)
      await this.defineView(input.name, await input.scan(connection, { files: [] }))
    for (const view of node.views) {
      if (view.kind === 'sql') await this.defineQuery(view.name, view.query)
      else await this.defineLookup(view.name, view.file)
    }
    await checkSteps(connection, node)
    await this.defineQuery(RESULT, node.query)
    // From the SQL itself, as the view has already renamed any repeated column.
    const schema = await schemaOf(connection, node.query.sql)
    this.checkNamedColumns(columnsOf(schema))
    return schema
  }

  /** A SELECT of the rows that the plan asks for, after expectations, in the types that the table stores. */
  async rows(plan: Plan, stored: readonly Column[], checker: RowChecker): Promise<string> {
    const { node, connection } = this
    for (const input of this.inputs) {
      const scan = await input.scan(connection, scanOptions(plan, node, input))
      const { kept } = await checker.check(
        scan,
        node.expectations.filter((each) => each.input === tableKey(input.name)),
        true,
      )
      await this.defineView(input.name, kept)
    }

    const casts = stored.map(
      ({ name, type }) => `CAST(${identifier(name)} AS ${type}) AS ${identifier(name)}`,
    )
    const inRange = plan.kind === 'ranges' ? timeFilterSql(plan.output) : 'TRUE'
    const select = `SELECT * FROM (SELECT ${casts.join(', ')} FROM ${RESULT}) WHERE ${inRange}`
    const expectations = node.expectations.filter(({ input }) => !input)
    if (expectations.length === 0 && node.spec.write !== 'merge') return select

    // These rows are read more than once, and should be computed once.
    await connection.run(`CREATE TEMP TABLE ${STAGED} AS ${select}`)
    const staged = `SELECT * FROM ${STAGED}`
    return expectations.length === 0 ? staged : (await checker.check(staged, expectations, false)).kept
  }

  private checkNamedColumns(columns: readonly Column[]): void {
    const { name, spec, timedInputs } = this.node
    for (const key of spec.keys) this.requireColumn(name, columns, key, 'keys')
    for (const column of spec.partition_by) this.requireColumn(name, columns, column, 'partition_by')
    if (!spec.incremental) return
    const { time, output_time = time } = spec.incremental
    this.requireTime(name, columns, output_time, 'incremental.output_time')
    for (const input of this.inputs.filter((each) => timedInputs.includes(tableKey(each.name)))) {
      this.requireTime(input.name, input.columns, time, 'incremental.time')
    }
  }

  private requireTime(table: string, columns: readonly Column[], name: string, setting: string): void {
    const { kind, type } = this.requireColumn(table, columns, name, setting)
    if (!isTemporal(kind))
      throw this.settingError(setting, `must be a date or a timestamp, but ${table}.${name} is ${type}.`)
  }

  private requireColumn(table: string, columns: readonly Column[], name: string, setting: string): Column {
    const column = columns.find((each) => each.name === name)
    if (column) return column
    throw this.settingError(
      setting,
      `names "${name}", but ${table} has only ${columns.map((each) => each.name).join(', ')}.`,
    )
  }

  private settingError(setting: string, fault: string): TarnError {
    const file = pipelineFile(this.context.pipeline)
    return new TarnError(`tables.${this.node.name}.${setting} ${fault}`, { file, line: this.node.line })
  }

  private async defineQuery(name: string, { sql, file }: Query): Promise<void> {
    // The SQL begins on the statement's first line, so DuckDB's line numbers are the file's.
    await this.defineView(name, sql).catch((error: unknown) => {
      throw sqlError(error, { file })
    })
  }

  private async defineLookup(name: string, file: string): Promise<void> {
    const csv = fileLiteral(path.join(this.context.database.root, file))
    const select = `SELECT * FROM read_csv(${csv}, header = true, delim = ',', skip = 0, sample_size = -1, hive_partitioning = false)`
    await this.connection
      .run(`CREATE TEMP TABLE ${identifier(name)} AS ${select}`)
      .catch((error: unknown) => {
        throw sqlError(error, { file, line: undefined })
      })
  }

  private defineView(name: string, select: string): Promise<void> {
    return this.connection.run(`CREATE OR REPLACE TEMP VIEW ${identifier(name)} AS ${select}`)
  }
}
