import { globSync, readFileSync } from 'node:fs'
import path from 'node:path'

export const checkout = path.resolve(import.meta.dirname, '../../..')

export const pages = [
  'README.md',
  ...globSync('docs/*.md', { cwd: checkout })
    .map((file) => file.replace('\\', '/'))
    .sort(),
]

/** A fenced block, and the comment above it that says how it is tested: see docs/testing.md. */
export interface Example {
  language: string
  text: string
  mark: string
}

const EXAMPLE = /^(?:<!-- (.+) -->\n\n)?```(\w*)\n([\s\S]*?)^```$/gm

export function readPage(page: string) {
  return readFileSync(path.join(checkout, page), 'utf8')
}

export function examplesOf(page: string): Example[] {
  return [...readPage(page).matchAll(EXAMPLE)].map(([, mark = '', language, text]) => ({
    mark,
    language: language!,
    text: text!,
  }))
}

export function proseOf(page: string) {
  return readPage(page).replace(EXAMPLE, '')
}

/** The words of each line of a shell example, without comments and quotes. */
export function commandsOf(text: string) {
  return text
    .split('\n')
    .map((line) => line.replace(/^node bin\/tarn\.js/, 'tarn').match(/"[^"]*"|'[^']*'|#.*|\S+/g) ?? [])
    .map((words) =>
      words.filter((word) => !word.startsWith('#')).map((word) => word.replace(/^(["'])(.*)\1$/, '$2')),
    )
    .filter((words) => words.length > 0)
}
