import { HEAD_BYTES } from '../decoding/file-head'
import { withBytes } from '../files/raw-file'
import type { RawFile } from '../model'
import { countRegularRows } from './csv/csv-quick-count'
import { detectLayout } from './detect-layout'

/** How many rows browsing would give, with none rejected, where that can be told without typing them. Otherwise null. */
export async function countRows(stored: RawFile): Promise<number | null> {
  if (stored.size > HEAD_BYTES) return null
  const file = { ...stored, content: await withBytes(stored, (read) => read(0, stored.size)) }
  const layout = await detectLayout(file)
  return layout.format === 'csv' ? countRegularRows(file, layout) : null
}
