import { contentBytes } from '../../decoding/content-bytes'
import type { Format } from '../../model'
import { openParquet } from './parquet-reader'

export const parquetFormat: Format = {
  maxParts: 64,
  lineBased: false,
  plainContent: (file, { packing }) => contentBytes(file, packing),
  open: openParquet,
  describe: () => ({ format: 'parquet', settings: {}, sheets: [], lists: [] }),
}
