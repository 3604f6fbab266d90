import { mkdir } from 'node:fs/promises'
import path from 'node:path'
import { identifierSchema } from '@shared/pipeline/names'
import type { Connection } from '../../duckdb/connection'
import { targetLiteral } from '../../duckdb/quote'
import { VIOLATIONS_FOLDER } from '../../history/retention'
import { resolveInside } from '../../system/paths'

/** The offending rows are evidence, not data: the input still holds every one of them. */
const KEPT_ROWS = 10_000

export interface ViolationKey {
  runId: number
  table: string
  expectation: string
}

export function violationsFile(root: string, { runId, table, expectation }: ViolationKey): Promise<string> {
  const name = [table, expectation].map((part) => identifierSchema.parse(part)).join('.')
  return resolveInside(root, VIOLATIONS_FOLDER, String(runId), `${name}.parquet`)
}

export async function keepViolations(
  connection: Connection,
  root: string,
  key: ViolationKey,
  select: string,
): Promise<void> {
  const file = await violationsFile(root, key)
  await mkdir(path.dirname(file), { recursive: true })
  await connection.run(`COPY (${select} LIMIT ${KEPT_ROWS}) TO ${targetLiteral(file)} (FORMAT parquet)`)
}
