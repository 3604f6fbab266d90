import { createHash } from 'node:crypto'
import { toProblem } from '@shared/errors'
import { listFiles } from '../../ingest'
import { type Pipeline, tableKey } from '../definition/pipeline'
import type { Engine } from '../engine'

/** Differs after any edit of the pipeline that could change how a run ends. */
export function definitionStamp({ spec, nodes, problem }: Pipeline): string {
  return digest([spec, problem, nodes.map((node) => (node.kind === 'table' ? node.definition : null))])
}

/** Differs after any change to the raw files or the outside tables that it reads. Takes no lock. */
export async function inputStamp({ database, findTable }: Engine, { nodes }: Pipeline): Promise<string> {
  const own = new Set(nodes.map(({ name }) => tableKey(name)))
  const outside = new Set(nodes.flatMap(({ inputs }) => inputs).filter((input) => !own.has(input)))
  const files = nodes.map(async (node) =>
    node.kind === 'source'
      ? (await listFiles(database.root, node.spec.files)).map(({ path, stamp }) => [path, stamp])
      : null,
  )
  const tables = [...outside].map(async (name) => {
    const table = await findTable(name)
    return [table?.id, table?.version]
  })
  // An input that cannot be read is a change too, and the run will say what is wrong.
  return digest(await Promise.all([...files, ...tables].map((stamp) => stamp.catch(toProblem))))
}

function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex')
}
