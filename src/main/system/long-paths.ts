import path from 'node:path'

// Windows refuses a long path unless it is marked, as in \\?\C:\lake. Node marks every path itself, but DuckDB and
// SQLite pass on what they are given, and node.exe does not opt out of the limit. A marked path names the
// same file, and DuckDB takes the mark off before it checks that the path is allowed.

/** Windows' limit for a folder. That for a file is 260, which leaves room for an ending such as `-journal`. */
const WINDOWS_LIMIT = 248

/** What depends on the system. An object, so that a test can stand in for Windows. */
export const longPaths = {
  limit: (): number => (process.platform === 'win32' ? WINDOWS_LIMIT : Infinity),
  mark: (file: string): string => path.toNamespacedPath(file),
  unmark: (text: string): string => (process.platform === 'win32' ? withoutWindowsMarks(text) : text),
}

/** `added` is the most that will be put after the path, if it is a folder's. */
export function isTooLong(file: string, added = 0): boolean {
  return file.length + added >= longPaths.limit()
}

/** The path to give to DuckDB or SQLite: marked, if it must be. */
export function nativePath(file: string, added = 0): string {
  return isTooLong(file, added) ? longPaths.mark(file) : file
}

/** A path or a message from DuckDB, as Tarn stores and shows it. */
export function unmarked(text: string): string {
  return longPaths.unmark(text)
}

/** Also in JSON, where each backslash is doubled. */
export function withoutWindowsMarks(text: string): string {
  return text.replace(/(\\\\?)\1\?\1(?:(UNC)\1|(?=[A-Za-z]:))/g, (_, slash: string, share?: string) =>
    share ? slash + slash : '',
  )
}
