/** Each pattern takes DuckDB's names for a type and those of `pipeline.yaml`. The first that matches wins. */
const names: [RegExp, string][] = [
  [/\]$/, 'List'],
  [/^(varchar|string|text|enum|uuid)\b/i, 'Text'],
  [/^(u?(tiny|small|big|huge)int|u?integer|bignum|long|int|short|byte)$/i, 'Whole number'],
  [/^(double|float)$/i, 'Number'],
  [/^decimal\b/i, 'Decimal'],
  [/^boolean$/i, 'True or false'],
  [/^date$/i, 'Date'],
  [/^timestamp/i, 'Date and time'],
  [/^time/i, 'Time of day'],
  [/^interval$/i, 'Duration'],
  [/^(blob|binary)$/i, 'Bytes'],
  [/^struct\b/i, 'Record'],
  [/^map\b/i, 'Map'],
]

/** What the window calls a type, wherever it shows one. */
export function typeName(type: string): string {
  return names.find(([pattern]) => pattern.test(type))?.[1] ?? type
}

/** With the exact type, for a tooltip or a list of facts. */
export function describeType(type: string): string {
  return typeName(type) === type ? type : `${typeName(type)} (${type} in SQL)`
}

/** An error reaches both a command's output and the window, so it gives the type's name in each. */
export function typeInError(type: string): string {
  const name = typeName(type).toLowerCase()
  return name === type.toLowerCase() ? type : `${type} (${name})`
}
