import { createInterface } from 'node:readline/promises'
import { describeProblem, type Problem } from '@shared/errors'
import { printable, printableLines } from './printable'

let statusIsShown = false

/** A result, on stdout. */
export function print(text: string): void {
  clearStatus()
  process.stdout.write(`${printableLines(text)}\n`)
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2))
}

/** Progress or a warning, on stderr. */
export function note(text: string): void {
  clearStatus()
  process.stderr.write(`${printableLines(text)}\n`)
}

export function noteProblem(problem: Problem): void {
  note(`error: ${describeProblem(problem)}`)
}

/** Asks at the terminal. Anything but a yes, Ctrl-C and Ctrl-D among them, is a no. */
export async function confirm(question: string, signal: AbortSignal): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr })
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('')))
  const answer = await Promise.race([
    terminal.question(`${printable(question)} [y/N] `, { signal }).catch(() => ''),
    closed,
  ])
  terminal.close()
  return /^y(es)?$/i.test(answer.trim())
}

/** A line that the next output replaces. Shown only on a terminal, so that logs stay clean. */
export function showStatus(text: string): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return
  process.stderr.write(`\r${printable(text).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`)
  statusIsShown = true
}

export function clearStatus(): void {
  if (statusIsShown) process.stderr.write('\r\x1b[K')
  statusIsShown = false
}
