import { BOOLEAN, type DuckDBConnection, DuckDBScalarFunction, VARCHAR } from '@duckdb/node-api'
import { internalName } from '@shared/internal-names'
import type { Connection } from './connection'
import { expressionSpan } from './expression-span'
import type { ParsedSelect } from './parse-select'
import { identifier } from './quote'
import { insertion, type SqlEdit } from './sql-edits'
import { findNodes, type SyntaxNode } from './syntax-tree'
import { expressionSql } from './tree-sql'

// Some of DuckDB's code calls itself for each level of a JSON value, so a very deep one overflows the stack and kills
// the process. Macros hide those functions, and check their arguments first. A cast cannot be hidden, so a user's casts
// to VARIANT are edited.

/** Few enough for the 512 KB stack of a thread on macOS. */
const MOST_LEVELS = 1000
const TOO_DEEP = `A JSON value is nested more than ${MOST_LEVELS.toLocaleString('en-US')} levels deep.`

const REQUIRE_SHALLOW = internalName('require_shallow')
const CHECKED_TEXT = internalName('checked_text')
const CHECKED_VALUE = internalName('checked_value')

/** A macro cannot take any number of arguments, as `json_merge_patch` does. */
const MOST_MERGED = 24

/** For each overload, which of its arguments are checked. `json_group_structure` calls `json_structure`. */
const HIDDEN: Record<string, boolean[][]> = {
  json_structure: [[true]],
  json_contains: [[true, true]],
  json_merge_patch: Array.from({ length: MOST_MERGED - 1 }, (_, more) => Array<boolean>(2 + more).fill(true)),
  json_transform: [[false, true]],
  json_transform_strict: [[false, true]],
  from_json: [[false, true]],
  from_json_strict: [[false, true]],
}

/** For every connection of the same instance. */
export async function defineDepthChecks(connection: DuckDBConnection): Promise<void> {
  const requireShallow = DuckDBScalarFunction.create({
    name: REQUIRE_SHALLOW,
    parameterTypes: [VARCHAR],
    returnType: BOOLEAN,
    mainFunction(info, input, output) {
      const texts = input.getColumnVector(0)
      for (let row = 0; row < input.rowCount; row++) {
        if (isTooDeep(String(texts.getItem(row)))) return info.setError(TOO_DEEP)
        output.setItem(row, true)
      }
      output.flush()
    },
  })
  connection.registerScalarFunction(requireShallow)
  const macros = [
    checkingMacro(CHECKED_TEXT, 'false', 'CAST(v AS VARCHAR)'),
    checkingMacro(CHECKED_VALUE, "NOT contains(typeof(v), 'JSON')", 'CAST(to_json(v) AS VARCHAR)'),
    ...Object.entries(HIDDEN).map(([name, overloads]) => hidingMacro(name, overloads)),
  ]
  await connection.run(macros.join(';'))
}

/** Checks what a SELECT casts to VARIANT. A column that is named after its SQL keeps that name. */
export async function variantCastEdits(
  connection: Connection,
  { sql, tree }: Pick<ParsedSelect, 'sql' | 'tree'>,
): Promise<SqlEdit[]> {
  const edits: SqlEdit[] = []
  for (const { child } of findNodes(tree, isCastToVariant)) {
    const span = await expressionSpan(connection, sql, child as SyntaxNode)
    if (!span) continue
    edits.push(insertion(span.start, ` ${CHECKED_VALUE}(`), insertion(span.end, ')'))
  }
  const selects = edits.length > 0 ? findNodes(tree, (node) => node.type === 'SELECT_NODE') : []
  for (const item of selects.flatMap((select) => select.select_list as SyntaxNode[])) {
    const has = (test: (node: SyntaxNode) => boolean): boolean => findNodes(item, test).length > 0
    if (item.alias || !has(isCastToVariant) || has((node) => node.class === 'STAR')) continue
    const span = await expressionSpan(connection, sql, item)
    if (span) edits.push(insertion(span.end, ` AS ${identifier(await expressionSql(connection, item))} `))
  }
  return edits
}

/** A constant is never of the type JSON. */
function isCastToVariant({ class: kind, cast_type: type, child }: SyntaxNode): boolean {
  return (
    kind === 'CAST' && (child as SyntaxNode).class !== 'CONSTANT' && /"variant"/i.test(JSON.stringify(type))
  )
}

/** Gives its argument, which the lambda computes only once. Only text with many brackets goes to JavaScript. */
function checkingMacro(name: string, isExempt: string, text: string): string {
  return `CREATE MACRO ${name}(value) AS list_transform([value], lambda v: CASE
    WHEN ${isExempt} THEN v
    WHEN strlen(${text}) <= ${MOST_LEVELS} THEN v
    WHEN strlen(${text}) - strlen(replace(replace(${text}, '[', ''), '{', '')) <= ${MOST_LEVELS} THEN v
    WHEN ${REQUIRE_SHALLOW}(${text}) THEN v END)[1]`
}

function hidingMacro(name: string, overloads: readonly boolean[][]): string {
  const bodies = overloads.map((checks) => {
    const parameters = checks.map((_, index) => `a${index}`)
    const passed = parameters.map((each, index) => (checks[index] ? `${CHECKED_TEXT}(${each})` : each))
    return `(${parameters.join(', ')}) AS system.main.${name}(${passed.join(', ')})`
  })
  return `CREATE MACRO ${name}${bodies.join(', ')}`
}

/** It need be right only for valid JSON, as DuckDB refuses any other before it goes down into it. */
function isTooDeep(json: string): boolean {
  let [depth, inString] = [0, false]
  for (let at = 0; at < json.length && depth <= MOST_LEVELS; at++) {
    const character = json[at]
    if (character === '\\') at++
    else if (character === '"') inString = !inString
    else if (inString) continue
    else if (character === '[' || character === '{') depth++
    else if (character === ']' || character === '}') depth--
  }
  return depth > MOST_LEVELS
}
