import { TarnError } from '@shared/errors'

const SIMPLE: Record<string, string> = {
  ...{
    VARCHAR: 'string',
    BOOLEAN: 'boolean',
    DATE: 'date',
    FLOAT: 'float',
    DOUBLE: 'double',
    BLOB: 'binary',
  },
  ...{ TINYINT: 'tinyint', SMALLINT: 'smallint', INTEGER: 'int', BIGINT: 'bigint', HUGEINT: 'decimal(38,0)' },
  ...{ UTINYINT: 'smallint', USMALLINT: 'int', UINTEGER: 'bigint', UBIGINT: 'decimal(20,0)' },
}
const TOKEN = /"(?:[^"]|"")*"|DECIMAL\(\d+, ?\d+\)|TIMESTAMP[\w ]*|\[\]|[(),]|[^\s(),[]+/g

/** Spark's name for one of DuckDB's types. */
export function sparkTypeOf(duckdbType: string, column: string): string {
  const tokens = duckdbType.match(TOKEN) ?? []

  function list(item: () => string): string {
    const items: string[] = []
    while (tokens.length > 0 && tokens.shift() !== ')') items.push(item())
    return items.join(',')
  }

  function field(): string {
    const name = (tokens.shift() ?? '').replace(/^"(.*)"$/s, '$1').replaceAll('""', '"')
    return `\`${name.replaceAll('`', '``')}\`:${type()}`
  }

  function element(word: string): string {
    if (word === 'STRUCT') return `struct<${list(field)}>`
    if (word === 'MAP') return `map<${list(type)}>`
    if (word.startsWith('DECIMAL')) return word.toLowerCase().replace(' ', '')
    const simple = word.startsWith('TIMESTAMP') ? 'timestamp' : SIMPLE[word]
    if (!simple) throw new TarnError(`The column ${column} has the type ${duckdbType}, which Spark lacks.`)
    return simple
  }

  function type(): string {
    let text = element(tokens.shift() ?? '')
    for (; tokens[0] === '[]'; tokens.shift()) text = `array<${text}>`
    return text
  }

  return type()
}
