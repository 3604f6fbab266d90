import path from 'node:path'

export type FileFormat = 'parquet' | 'csv' | 'json' | 'xlsx'

const EXTENSION =
  /(\.(snappy|gz|zstd|lz4|brotli))?\.(parquet|csv|tsv|json|jsonl|ndjson|geojson|xlsx?)(\.(gz|zst|zip))?$/i

/** A bare `.gz`, `.zst` or `.zip` is taken for CSV until it is read. Null for another archive, such as `.tar.gz`. */
export function formatOf(file: string): FileFormat | null {
  const extension = EXTENSION.exec(file)?.[3]?.toLowerCase()
  if (!extension) return /(^|\/)[^./]+\.(gz|zst)$|\.zip$/i.test(file) ? 'csv' : null
  if (extension === 'parquet') return 'parquet'
  if (extension.includes('json')) return 'json'
  return extension.startsWith('xls') ? 'xlsx' : 'csv'
}

export function stemOf(file: string): string {
  return path.posix
    .basename(file)
    .replace(EXTENSION, '')
    .replace(/\.(gz|zst|zip)$/i, '')
}

/** Equal for names that differ only in numbers, dates and identifiers. */
export function shapeOf(file: string): string {
  return stemOf(file)
    .toLowerCase()
    .replace(/[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}/g, '0')
    .replace(/\d+([-_.:t ]\d+)*/g, '0')
}

/** What the files' names begin with, without a trailing number: `sales` for sales_2023 and sales_2024. */
export function commonStem(files: readonly string[]): string {
  const common = files.map(stemOf).reduce((prefix, stem) => {
    while (!stem.startsWith(prefix)) prefix = prefix.slice(0, -1)
    return prefix
  })
  return common.replace(/[\d\s_.-]+$/, '')
}

export function isPartFile(file: string): boolean {
  return /^part[-.]([mr]-)?\d+/.test(path.posix.basename(file))
}

export function isPartition(folder: string): boolean {
  return /^[^=]+=/.test(path.posix.basename(folder))
}

/** A folder such as `2024` or `2024-01-31`, which holds a slice of its parent's data. */
export function isDated(folder: string): boolean {
  return /^\d[\d_.T-]*$/.test(path.posix.basename(folder))
}
