/** "1 row", "14,842 rows". The same in every locale, because these words are stored with runs. */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? noun : nouns}`
}
