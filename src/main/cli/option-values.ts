import { InvalidArgumentError } from 'commander'
import { retentionSchema } from '@shared/pipeline/vacuum-schema'

export type Pair = [name: string, value: string]

/** For a repeatable `NAME=VALUE` option. The value may itself hold `=`. */
export function collectPairs(text: string, earlier: Pair[] = []): Pair[] {
  const split = text.indexOf('=')
  if (split < 1) throw new InvalidArgumentError('Write it as NAME=VALUE.')
  return [...earlier, [text.slice(0, split), text.slice(split + 1)]]
}

export function collectValues(text: string, earlier: string[] = []): string[] {
  return [...earlier, text]
}

export function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('Use a number from 0 to 65535.')
  return Number(text)
}

export function parseRetention(text: string): string {
  const { error } = retentionSchema.safeParse(text)
  if (error) throw new InvalidArgumentError(`${error.issues[0]?.message}.`)
  return text
}

/** An unset shell variable arrives as empty text, which must not mean the current folder. */
export function parseFolder(text: string): string {
  if (text === '') throw new InvalidArgumentError('Name a folder; the current one is ".".')
  return text
}
