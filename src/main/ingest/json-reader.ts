import { TarnError } from '@shared/errors'
import { literal } from '../duckdb/quote'
import { jsonFields, pointerStep } from './json-fields'
import { type Batch, diskPaths, type ReadContext, type Reader } from './reader'
import { isBlank, linesSql, textsSql } from './text-lines'

/** Gives each row as a JSON `item`, beside the `parent` object that it was unnested from, if any. */
export async function openJson(context: ReadContext, batch: Batch): Promise<Reader> {
  const { connection, spec } = context
  const values =
    batch.layout.format === 'json-lines'
      ? await lineValues(context, batch)
      : await documentValues(context, batch)
  await connection.run(`
    CREATE TEMP TABLE json_rows AS
    SELECT part, position, line, text, parent, CASE
        WHEN NOT json_valid(text) THEN 'This is not valid JSON.'
        WHEN NOT regexp_matches(text, '^\\s*\\{') THEN 'This is not a JSON object.'
      END AS fault
    FROM (${spec.unnest ? unnested(values, spec.unnest) : `SELECT *, NULL::VARCHAR AS parent FROM (${values})`})`)
  const rows = 'SELECT *, CASE WHEN fault IS NULL THEN text END AS item FROM json_rows'
  const shapes = await connection.tuples<[number, string, string | null]>(`
    SELECT part::INTEGER, json_structure(item), json_structure(parent) FROM (${rows})
    WHERE fault IS NULL GROUP BY ALL ORDER BY min(position)`)
  return { fields: jsonFields(batch.parts.length, shapes), quick: null, careful: () => Promise.resolve(rows) }
}

async function lineValues(context: ReadContext, { parts }: Batch): Promise<string> {
  return `
    SELECT part, line AS position, line, rtrim(text, chr(13)) AS text
    FROM (${await linesSql(context, parts)}) WHERE NOT ${isBlank('text')}`
}

/** A document is one object or an array of them. Its items have no line of their own. */
async function documentValues({ connection }: ReadContext, { parts }: Batch): Promise<string> {
  await connection.run(`
    CREATE TEMP TABLE json_documents AS
    SELECT piece AS part, text FROM (${textsSql(diskPaths(parts))})`)
  const broken = await connection.value<number | null>(
    'SELECT min(part) FROM json_documents WHERE NOT json_valid(text)',
  )
  if (broken !== null) {
    throw new TarnError('The file is not valid JSON.', {
      file: parts[broken]?.file.path,
      hint: 'It may be cut short. It must hold one object, an array of objects, or one object on each line.',
    })
  }
  return `
    SELECT part, generate_subscripts(items, 1) AS position, NULL::BIGINT AS line, unnest(items) AS text
    FROM (
      SELECT part, CASE WHEN regexp_matches(text, '^\\s*\\[') THEN ${itemsOf('text')} ELSE [text] END AS items
      FROM json_documents)`
}

function unnested(values: string, key: string): string {
  const list = literal(pointerStep(key))
  const withoutList = literal(JSON.stringify({ [key]: null }))
  return `
    SELECT part, (position::BIGINT << 32) + generate_subscripts(items, 1) AS position, line, parent,
      unnest(items) AS text
    FROM (
      SELECT part, position, line,
        CASE WHEN has_list THEN json_merge_patch(text, ${withoutList})::VARCHAR END AS parent,
        CASE WHEN has_list THEN ${itemsOf(`json_extract(text, ${list})`)} ELSE [text] END AS items
      FROM (SELECT *, CASE WHEN json_valid(text) THEN json_type(text, ${list}) = 'ARRAY' END AS has_list FROM (${values})))`
}

function itemsOf(array: string): string {
  return `list_transform(json_extract(${array}, '$[*]'), lambda item: coalesce(item::VARCHAR, 'null'))`
}
