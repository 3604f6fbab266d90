const EXTENSIONS = /(\.(csv|tsv|txt|json|jsonl|ndjson|geojson|parquet|xlsx|gz|zst|zip))+$/i

/** What `{value}` stands for where the file's name, without its extension, fits the pattern. `*` is any text. */
export function valueFromName(pattern: string, file: string): string | undefined {
  const name = file.slice(file.lastIndexOf('/') + 1)
  const expression = pattern
    .replace(EXTENSIONS, '')
    .split('{value}')
    .map((text) => text.replace(/[\\^$.+?()[\]{}|]/g, '\\$&').replaceAll('*', '.*?'))
    .join('(.+?)')
  return new RegExp(`^${expression}$`, 'iu').exec(name.replace(EXTENSIONS, ''))?.[1]
}
