const MAX_LENGTH = 60

/** Windows takes such a name for a device, whatever its extension. */
export function isDeviceName(name: string): boolean {
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name)
}

/** Any text as a file name, without its extension, that every system accepts and that names no folder. */
export function fileStem(text: string): string {
  const words = text.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? ['untitled']
  const stem = [...words.join('-')].slice(0, MAX_LENGTH).join('')
  return isDeviceName(stem) ? `${stem}_` : stem
}
