import path from 'node:path'
import type { Connection } from '../../duckdb/connection'
import { listLiteral } from '../../duckdb/quote'
import { convert, duckdbType, inferType, widen } from '../../ingest'
import { isPartition } from './file-names'

export interface PartitionColumn {
  name: string
  /** A typed SQL list, with the value for each file. */
  values: string
}

const NULL_VALUE = '__HIVE_DEFAULT_PARTITION__'

/** The `key=value` folders between a table's folder and its files. Those above the table are not its own. */
export async function partitionColumns(
  connection: Connection,
  folder: string,
  files: readonly string[],
): Promise<PartitionColumn[]> {
  const columns = new Map<string, { name: string; texts: (string | null)[] }>()
  for (const [index, file] of files.entries()) {
    for (const segment of path.posix.relative(folder, file).split('/').slice(0, -1).filter(isPartition)) {
      const at = segment.indexOf('=')
      const [name, text] = [unescapePath(segment.slice(0, at)), unescapePath(segment.slice(at + 1))]
      const column = columns.get(name.toLowerCase()) ?? { name, texts: files.map(() => null) }
      columns.set(name.toLowerCase(), column)
      column.texts[index] = text === NULL_VALUE || text === '' ? null : text
    }
  }
  const typed: PartitionColumn[] = []
  for (const { name, texts } of columns.values()) {
    const list = `${listLiteral(texts)}::VARCHAR[]`
    // Months, days and hours are padded to two digits, while a longer run such as 007 is a code.
    const types = await connection.tuples<[string | null]>(`
      SELECT DISTINCT ${inferType('text')}
      FROM (SELECT regexp_replace(unnest(${list}), '^0(\\d)$', '\\1') AS text)`)
    const type = types.flat().reduce(widen, null) ?? 'string'
    const value = `(${convert({ sql: 'text', type: 'string' }, type)})::${duckdbType(type)}`
    typed.push({ name, values: `list_transform(${list}, lambda text: ${value})` })
  }
  return typed
}

function unescapePath(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
}
