import { TarnError } from '@shared/errors'
import type { Connection } from '../../../duckdb/connection'
import { fileListLiteral, literal } from '../../../duckdb/quote'
import { looseName } from '../../../ingest'
import {
  allRowsFit,
  badRows,
  fits,
  isOn,
  type ReadColumn,
  type ReadContext,
  type Reading,
  refuseOptions,
  refuseTwins,
  sourceType,
  strictness,
} from './model'

/** DuckDB's `json_structure`: a type's name, a list of one structure, or an object of them. */
type Structure = string | Structure[] | { [key: string]: Structure }

const SCALARS: Record<string, string> = {
  BOOLEAN: 'boolean',
  BIGINT: 'bigint',
  UBIGINT: 'bigint',
  // Where some are negative and some are not.
  HUGEINT: 'bigint',
  DOUBLE: 'double',
}

const OFF = /^false$/i
const OTHER_OPTIONS = { prefersdecimal: OFF, dropfieldifallnull: OFF, infertimestamp: OFF }

/** The types that Spark reads only from values without quotes. */
const UNQUOTED = /^(\w*int|double|float|boolean)$/
const EMPTY_TEXT = String.raw`([^\\]":\s*)""`
const LONG_NUMBER = String.raw`[^\\]":\s*\[?\s*(-?\d{20,})\s*[,}\]]`
const LIKE_A_VALUE = String.raw`(?i)\s*([+-]?([\d.]+(e[+-]?\d+)?[df]?|inf|infinity|nan)|true|false)\s*`

export async function jsonReading({ files, options, schema, connection }: ReadContext): Promise<Reading> {
  refuseOptions(options, OTHER_OPTIONS)
  const paths = fileListLiteral(files.map((file) => file.absolute))
  const isMultiLine = isOn(options.multiline)
  const values = `read_json_objects(${paths}, format = '${isMultiLine ? 'unstructured' : 'newline_delimited'}',
    maximum_object_size = ${Math.min(2 ** 29, Math.max(2 ** 24, ...files.map((file) => file.size + 1)))})`
  const items = `(SELECT unnest(if(json_type(json) = 'ARRAY', json::JSON[], [json])) AS item FROM ${values})`
  // As it infers types, Spark takes an empty text for null.
  const item = schema ? 'item' : `regexp_replace(item::VARCHAR, ${literal(EMPTY_TEXT)}, '\\1null', 'g')::JSON`
  const text = await connection
    .value<string | null>(`SELECT json_group_structure(${item})::VARCHAR FROM ${items}`)
    .catch((cause: unknown) => {
      if (!/Malformed JSON/.test(String(cause))) throw cause
      const hint = isMultiLine
        ? 'Mend the file.'
        : 'If a record spans several lines, set the option multiLine.'
      throw new TarnError(
        'Spark would find corrupt records in the JSON, which cannot be converted.',
        { hint },
        { cause },
      )
    })
  const structure = JSON.parse(text ?? '{}') as Structure
  if (typeof structure === 'string' || Array.isArray(structure))
    throw new TarnError('Not every value in the JSON is an object, so Spark would find corrupt records.')
  const found = new Map(Object.entries(structure))
  refuseTwins([...found.keys()])

  if (!schema) await refuseLongNumbers(connection, items)
  for (const [key, kind] of schema ? [] : found)
    if (kind === 'JSON' && (await areEmptyObjects(connection, items, key))) found.set(key, {})

  const asText = isOn(options.primitivesasstring)
  const inferred = sortedKeys(structure).flatMap((name): ReadColumn[] => {
    const type = sparkType(found.get(name) ?? 'NULL', asText, options.infercolumntypes === 'false')
    return type
      ? [{ name, type, stored: { type: sourceType(type) ?? 'string', header: name, required: false } }]
      : []
  })
  for (const column of schema ?? [])
    if (found.get(column.name) === 'JSON' && UNQUOTED.test(column.type))
      await refuseQuotedValues(connection, items, column)
  const strict = schema && strictness(options)
  if (strict) {
    const extra = [...found.keys()].find((key) => !schema.some(({ name }) => name === key))
    if (extra && isOn(options['tarn.rescues'])) throw badRows(strict, `the schema lacks the key ${extra}`)
    for (const column of schema) {
      if (!(await fitsAll(connection, items, column, found.get(column.name) ?? 'NULL')))
        throw badRows(strict, `not every value of ${column.name} is of the type ${column.type}`)
    }
  }
  const columns = schema?.map((column) => declaredColumn(column, found)) ?? inferred
  if (columns.every(({ stored }) => !stored))
    throw new TarnError('The JSON has none of the columns that are read.')
  const numbersAsText = columns.filter(
    ({ name, type }) => type === 'string' && ['JSON', 'DOUBLE'].some((kind) => kind === found.get(name)),
  )
  for (const { name } of numbersAsText) await refuseRespelledNumbers(connection, values, name)
  return {
    columns,
    settings: { orient: 'records' },
    notes: [...(strict ? [allRowsFit(strict)] : []), ...numbersAsText.map(spellingNote)],
  }
}

const spellingNote = ({ name }: ReadColumn): string =>
  `${name} is text, in which Spark keeps a number as it is written. A later file's 1.50 would become 1.5 here.`

function sortedKeys(structure: object): string[] {
  return Object.keys(structure).sort()
}

/** Null for an object with no keys, which Spark leaves out. */
function sparkType(structure: Structure, scalarsAsText: boolean, allAsText = false): string | null {
  if (allAsText) return 'string'
  if (typeof structure === 'string') return (!scalarsAsText && SCALARS[structure]) || 'string'
  if (Array.isArray(structure)) {
    const element = sparkType(structure[0] ?? 'NULL', scalarsAsText)
    return element && `array<${element}>`
  }
  const fields = sortedKeys(structure).flatMap((key) => {
    const type = sparkType(structure[key] ?? 'NULL', scalarsAsText)
    return type ? [`\`${key.replaceAll('`', '``')}\`:${type}`] : []
  })
  return fields.length > 0 ? `struct<${fields.join(',')}>` : null
}

/** Spark infers a decimal for them, where DuckDB sees a double or a whole number that a bigint cannot hold. */
async function refuseLongNumbers(connection: Connection, items: string): Promise<void> {
  const number = await connection.value<string | null>(
    `SELECT min(nullif(regexp_extract(item::VARCHAR, ${literal(LONG_NUMBER)}, 1), '')) FROM ${items}`,
  )
  if (number)
    throw new TarnError(`The JSON holds the number ${number}, which is too long for a bigint.`, {
      hint: 'Give a schema.',
    })
}

/** A source writes a number anew as it makes text of it, unless it has more digits than a double holds. */
async function refuseRespelledNumbers(connection: Connection, values: string, name: string): Promise<void> {
  const key = JSON.stringify(name).replace(/[!-/:-@[-`{-~]/g, '\\$&')
  const [[written, loaded] = []] = await connection.tuples<[string, string]>(`
    SELECT written, try_cast('[' || written || ']' AS JSON) ->> 0 AS loaded
    FROM (SELECT unnest(regexp_extract_all(json::VARCHAR, ${literal(`${key}\\s*:\\s*(-?\\d[\\d.eE+-]*)`)}, 1)) AS written FROM ${values})
    WHERE loaded <> written AND NOT regexp_full_match(written, '-?[\\d.]{17,}') LIMIT 1`)
  if (written)
    throw new TarnError(
      `${name} is read as text, in which Spark keeps the number ${written}. Tarn would give ${loaded}.`,
      {
        hint: 'Give a schema that has it as a double or a decimal.',
      },
    )
}

const valuesAt = (items: string, key: string): string =>
  `(SELECT json_extract(item, ${literal(`/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`)}) AS value FROM ${items})`

/** DuckDB gives them the same structure as a mix of types. */
function areEmptyObjects(connection: Connection, items: string, key: string): Promise<boolean> {
  return connection.value<boolean>(
    `SELECT coalesce(bool_and(json(value)::VARCHAR IN ('{}', 'null')), false) FROM ${valuesAt(items, key)}`,
  )
}

async function fitsAll(
  connection: Connection,
  items: string,
  { name, type }: ReadColumn,
  structure: Structure,
): Promise<boolean> {
  if (structure === 'NULL' || type === 'string') return true
  if (typeof structure !== 'string')
    return /^(struct|map)/.test(type) ? !Array.isArray(structure) : type.startsWith('array')
  if (!/^(date|timestamp)/.test(type))
    return fits(type.replace(/^\w*int$/, 'bigint'), SCALARS[structure] ?? 'string')
  return connection.value<boolean>(
    `SELECT count(value ->> '$') = count(TRY_CAST(value ->> '$' AS TIMESTAMP)) FROM ${valuesAt(items, name)}`,
  )
}

/** Spark reads "12" as null, and a source keeps no trace of the quotes. Text such as "N/A" is null in both. */
async function refuseQuotedValues(
  connection: Connection,
  items: string,
  { name, type }: ReadColumn,
): Promise<void> {
  const quoted = await connection.value<string | null>(
    `SELECT min(value::VARCHAR) FROM ${valuesAt(items, name)}
     WHERE json_type(value) = 'VARCHAR' AND regexp_full_match(value ->> '$', ${literal(LIKE_A_VALUE)})`,
  )
  if (quoted)
    throw new TarnError(
      `${name} is read as ${type}, but the JSON has some values in quotes, such as ${quoted}.`,
      {
        hint: 'Read it as a string, and cast it.',
      },
    )
}

/** Spark matches keys exactly, and a source loosely. */
function declaredColumn({ name, type }: ReadColumn, found: Map<string, Structure>): ReadColumn {
  const structure = found.get(name)
  if (!structure && [...found.keys()].some((key) => looseName(key) === looseName(name))) return { name, type }
  if (structure === 'VARCHAR' && UNQUOTED.test(type)) return { name, type }
  if (typeof structure === 'string' && SCALARS[structure] === 'bigint' && /^(date|timestamp)/.test(type))
    throw new TarnError(`${name} is read as a ${type}, but the JSON holds numbers there.`, {
      hint: 'Read it as a bigint, and use timestamp_seconds.',
    })
  return { name, type, stored: { type: 'string', header: name, required: false } }
}
