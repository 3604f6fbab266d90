import { TarnError } from '@shared/errors'

const MB = 2 ** 20
const GB = 2 ** 30

/** How much Tarn takes from one file. docs/input-files.md states them. */
export const LIMITS = {
  lineBytes: 64 * MB,
  columns: 5000,
  jsonDepth: 200,
  /** A document is held in memory whole. JSON lines have no such limit. */
  jsonDocumentBytes: 512 * MB,
  yamlAliases: 200,
  unpackedBytes: 64 * GB,
  /** Deflate reaches about 1,000, and only on one repeated value. This stops a small file long before 64 GB. */
  unpackedRatio: 500,
  /** Any file may unpack to this much, whatever its ratio. */
  unpackedFreeBytes: 256 * MB,
  /** What must be held in memory of a workbook: its shared text, or all of it where it is inside an archive. */
  workbookMemoryBytes: 512 * MB,
  /** How far back a zstd file may refer. The zstd command has the same limit. */
  zstdWindowBytes: 128 * MB,
}

export function sizeInWords(bytes: number): string {
  return bytes >= GB ? `${Math.round(bytes / GB)} GB` : `${Math.round(bytes / MB)} MB`
}

export function assertUnpackedSize(file: string, packed: number, unpacked: number): void {
  const byRatio = Math.max(LIMITS.unpackedFreeBytes, packed * LIMITS.unpackedRatio)
  const limit = Math.min(LIMITS.unpackedBytes, byRatio)
  if (unpacked <= limit) return
  throw new TarnError(`The file unpacks to more than ${sizeInWords(limit)}, the limit for its size.`, {
    file,
    hint: 'If you trust it, unpack it yourself or save it as CSV.',
  })
}

export function assertColumnCount(file: string, columns: number): void {
  if (columns <= LIMITS.columns) return
  throw new TarnError(`The file has more than ${LIMITS.columns.toLocaleString('en-US')} columns.`, {
    file,
    hint: 'Check that it has one record for each row, or split it.',
  })
}

export function lineTooLong(file: string, line?: number): TarnError {
  return new TarnError(`A line is longer than ${sizeInWords(LIMITS.lineBytes)}.`, {
    file,
    line,
    hint: 'Check that the file holds one row on each line.',
  })
}
