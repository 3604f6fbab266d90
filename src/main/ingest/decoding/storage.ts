/** The sheet of a workbook that is read. */
export interface SheetChoice {
  sheet: string
  /** All the sheets that hold a value. */
  sheets: string[]
  /** How many columns the first rows use. Shorter rows are filled up to it. */
  width: number
}

/** What stands between a file's bytes and UTF-8 lines. */
export interface Storage {
  gzip: boolean
  /** A name that iconv-lite knows. Absent for Parquet and workbooks. */
  encoding?: string
  /** Whether the encoding was inferred from the content, so that the rest of the file may disprove it. */
  guessed?: boolean
  /** Whether the first lines all end with a carriage return alone. */
  carriageReturns?: boolean
  workbook?: SheetChoice
}

export const UTF8 = 'utf-8'
export const WINDOWS_1252 = 'windows-1252'
