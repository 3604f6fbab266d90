/** The folder in which a glob starts to look: everything before its first pattern or its file name. */
export function globFolder(glob: string): string {
  const parts = glob.split('/').slice(0, -1)
  const firstPattern = parts.findIndex((part) => /(?<!\\)[*?[{]/.test(part))
  const literal = firstPattern === -1 ? parts : parts.slice(0, firstPattern)
  return literal.join('/').replace(/\\(.)/g, '$1') || '.'
}
