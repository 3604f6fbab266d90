// Includes formats that cannot be read, because data must fail by name rather than be left out.
const DATA_FILE = /\.(csv|tsv|json|jsonl|ndjson|geojson|parquet|xlsx?|gz|zst|zip)$/i
const IGNORED = /^(\.|~\$)|^_SUCCESS$|^(Thumbs\.db|desktop\.ini)$|\.(crc|lock)$/i

/** Hidden files, and those that programs leave beside their output. */
export function isIgnored(name: string): boolean {
  return IGNORED.test(name.split(/[\\/]/).at(-1) ?? name)
}

export function isDataFile(name: string): boolean {
  return DATA_FILE.test(name) && !isIgnored(name)
}
