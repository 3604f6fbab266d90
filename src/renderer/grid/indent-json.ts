const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\[\]|\{\}|[[\]{},:]/g

/** Lays out compact JSON as text, because parsing it would round its 64-bit integers and decimals. */
export function indentJson(json: string): string {
  let depth = 0
  const newLine = (change: number): string => `\n${'  '.repeat(Math.max(0, (depth += change)))}`
  return json.replace(TOKEN, (token) => {
    if (token === '[' || token === '{') return token + newLine(1)
    if (token === ']' || token === '}') return newLine(-1) + token
    if (token === ',') return token + newLine(0)
    return token === ':' ? ': ' : token
  })
}
