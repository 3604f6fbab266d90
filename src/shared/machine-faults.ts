/** Begins the name of each scratch folder. */
export const SCRATCH_PREFIX = 'tarn-scratch-'

/** The part of a problem that a fault of the machine fills in. */
interface Explanation {
  message: string
  hint?: string
  file?: string
}

interface Fault {
  /** As Node and SQLite give them. */
  codes: RegExp
  /** As DuckDB words it, after the path. */
  words: RegExp
  describe(path: string | undefined): Explanation
}

const DUCKDB_IO = /^(IO Error: |\{"exception_type":"IO")/
const DUCKDB_MEMORY = /^(Out of Memory Error: |\{"exception_type":"Out of Memory")/

/** The lengths from which Windows refuses a path, unless a program marks it as long. */
const WINDOWS_FILE_PATH = 260
const WINDOWS_FOLDER_PATH = 248
/** The most characters in the name of one file or folder. */
const LONGEST_NAME = 255

const SCRATCH_FULL: Explanation = {
  message: 'The disk for temporary files is full.',
  hint: 'Free some space on it, or start Tarn with TMPDIR (TEMP on Windows) set to a folder on another disk.',
}

const FULL_DISK: Fault = {
  codes: /^(ENOSPC|EDQUOT|SQLITE_FULL)$/,
  words: /No space left on device|quota exceeded|not enough space on the disk/i,
  describe(path) {
    // A write to an open file fails without saying which.
    if (!path)
      return {
        message: 'The disk is full.',
        hint: 'Free some space for this folder and for temporary files, then try again.',
      }
    if (path.includes(SCRATCH_PREFIX)) return SCRATCH_FULL
    return {
      message: `The disk is full, so ${path} cannot be written.`,
      hint: 'Free some space, then try again.',
    }
  },
}

const FILE_TOO_LARGE: Fault = {
  codes: /^EFBIG$/,
  words: /File too large/,
  describe: (path = 'A file') => ({
    message: `${path} would be larger than the disk or the system allows.`,
    hint: 'Work on another disk, or raise the limit on file sizes.',
  }),
}

const REFUSED: Fault = {
  codes: /^(EACCES|EPERM|EROFS|SQLITE_READONLY(_DIRECTORY)?)$/,
  words: /Permission denied|Read-only file system|Operation not permitted|Access is denied/,
  describe: (path = 'A file that Tarn needs') => ({
    message: `${path} is read-only, or closed to this user.`,
    hint: 'Check its permissions and those of its folder, or work in a copy.',
  }),
}

const IN_USE: Fault = {
  codes: /^EBUSY$/,
  words: /being used by another process/,
  describe: (path = 'A file that Tarn needs') => ({
    message: `${path} is in use by another program.`,
    hint: 'Close it there, then try again.',
  }),
}

const FAILING_DISK: Fault = {
  codes: /^(EIO|SQLITE_IOERR\w*)$/,
  words: /Input\/output error/,
  describe: (path = 'a file') => ({
    message: `The disk failed to read or write ${path}.`,
    hint: 'Check that it is connected and has free space, then try again.',
  }),
}

/**
 * Says in plain words that the machine ran short or refused, wherever among an error's causes that is. Code on the
 * way may have blamed the file or the SQL that it was working on; `told` is what it said.
 */
export function machineFault(error: unknown, told: Explanation): Explanation | null {
  if (!(error instanceof Error)) return null
  if (DUCKDB_MEMORY.test(error.message)) return outOfMemory(error.message, told)
  // A refusal that comes with advice was foreseen, and is already better worded.
  const faults = [FULL_DISK, FILE_TOO_LARGE, FAILING_DISK, ...(told.hint ? [] : [REFUSED, IN_USE])]
  const { code, path } = error as { code?: string; path?: string }
  const isDuckdb = DUCKDB_IO.test(error.message)
  const fault = faults.find(({ codes, words }) =>
    isDuckdb ? words.test(error.message) : codes.test(code ?? ''),
  )
  if (!fault) return (isDuckdb ? windowsPathTooLong(error.message) : null) ?? machineFault(error.cause, told)
  return fault.describe(isDuckdb ? /(?:file|directory) \\?"(.+?)\\?"/i.exec(error.message)?.[1] : path)
}

function outOfMemory(text: string, { file }: Explanation): Explanation {
  // DuckDB sets this limit from the free space, and reports reaching it as a lack of memory.
  if (text.includes('failed to offload data block')) return SCRATCH_FULL
  const [, limit] = /\/([\d.]+ \w+) used\)/.exec(text) ?? []
  return { ...memoryLimitReached(limit), ...(file && { file }) }
}

export function memoryLimitReached(limit: string | undefined): Explanation {
  return {
    message: `This needs more memory than ${limit ? `the limit of ${limit}` : 'is available'}.`,
    hint: 'Work on fewer rows or columns at once, or start Tarn with a higher TARN_MEMORY_LIMIT, such as 8GB.',
  }
}

/** DuckDB says only that such a path is missing. Tarn marks the long paths of a lakehouse, but not of the scratch folder. */
function windowsPathTooLong(text: string): Explanation | null {
  const quoted = /"((?:[A-Z]:|\\\\)[^"]+?)\\?"/i.exec(text)?.[1]
  const path = text.startsWith('{') ? quoted?.replaceAll('\\\\', '\\') : quoted
  const name = path?.split(/[\\/]/).find(({ length }) => length > LONGEST_NAME)
  if (name) {
    return {
      message: `The name ${name} has ${name.length} characters, and Windows allows ${LONGEST_NAME}.`,
      hint: 'If it is that of a partition, partition by shorter values.',
    }
  }
  const limit = /create directory/.test(text) ? WINDOWS_FOLDER_PATH : WINDOWS_FILE_PATH
  if (!path?.includes(SCRATCH_PREFIX) || path.length < limit) return null
  return {
    message: `${path} has ${path.length} characters, which is more than DuckDB can open on Windows.`,
    hint: 'Start Tarn with TEMP set to a shorter path, such as C:\\temp.',
  }
}
