import { contentBytes } from '../../decoding/content-bytes'
import type { Format } from '../../model'
import { openParquet } from './parquet-reader'

export const parquetFormat: Format = {
  maxParts: 64,
  lineBased: false,
  plainContent: (file, { gzip }) => contentBytes(file, gzip),
  open: openParquet,
  describe: () => ({ format: 'parquet', settings: {}, sheets: [], lists: [] }),
}
