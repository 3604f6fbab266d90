import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { Zip, ZipDeflate } from 'fflate'
import { fixedParts, SHEET_END, SHEET_PATH } from './package-parts'
import { tooLarge } from './plan-sheet'

/** A zip without the 64-bit extension ends at 4 GiB. */
const MAX_SHEET_BYTES = 4e9

/** The bytes of a workbook whose rows, as XML, are in a file. Holds one chunk of them at a time. */
export async function* zipWorkbook(
  start: string,
  rowsFile: string,
  onProgress?: (fraction: number) => void,
): AsyncIterable<Buffer> {
  const { size } = await stat(rowsFile)
  if (size > MAX_SHEET_BYTES) throw tooLarge('This sheet would be larger than 4 GB.', 'Filter the rows')

  const ready: Uint8Array[] = []
  const zip = new Zip((error, chunk) => {
    if (error) throw error
    ready.push(chunk)
  })
  function entry(name: string): ZipDeflate {
    const file = new ZipDeflate(name, { level: 1 })
    zip.add(file)
    return file
  }

  for (const [name, xml] of Object.entries(fixedParts)) entry(name).push(Buffer.from(xml), true)
  const sheet = entry(SHEET_PATH)
  sheet.push(Buffer.from(start))
  const rows = createReadStream(rowsFile, { highWaterMark: 2 ** 18 })
  for await (const chunk of rows as AsyncIterable<Buffer>) {
    sheet.push(chunk)
    onProgress?.(rows.bytesRead / size)
    yield Buffer.concat(ready.splice(0))
  }
  sheet.push(Buffer.from(SHEET_END), true)
  zip.end()
  yield Buffer.concat(ready)
}
