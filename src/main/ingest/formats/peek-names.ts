import { readHead } from '../decoding/file-head'
import type { RawFile } from '../model'
import { detectLayout } from './detect-layout'

const JSON_HEAD_CHARACTERS = 4096

/** The headers or keys at the start of a text file or workbook. */
export async function peekNames(file: RawFile): Promise<string[]> {
  const layout = await detectLayout(file)
  if (layout.format === 'csv') return layout.headers
  const { text } = await readHead(file, { name: '', spec: {} })
  return [...text.slice(0, JSON_HEAD_CHARACTERS).matchAll(/[{,]\s*"([^"\\]*)"\s*:/g)].map(
    ([, key = '']) => key,
  )
}
