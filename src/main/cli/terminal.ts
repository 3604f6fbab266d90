import { describeProblem, type Problem } from '@shared/errors'
import { printable } from '../system/printable'

/** A result, on stdout. */
export function print(text: string): void {
  process.stdout.write(`${printableLines(text)}\n`)
}

/** JSON leaves some control characters as they are; as escapes they parse to the same text. */
export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2))
}

/** Progress or a warning, on stderr. */
export function note(text: string): void {
  process.stderr.write(`${printableLines(text)}\n`)
}

export function noteProblem(problem: Problem): void {
  note(`error: ${describeProblem(problem)}`)
}

function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n')
}
