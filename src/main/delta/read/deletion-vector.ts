import { open } from 'node:fs/promises'
import { gzipSync } from 'node:zlib'
import { TarnError } from '@shared/errors'
import { listLiteral, literal } from '../../duckdb/quote'
import { locate, type TablePlace } from '../file-paths'
import { forEachMember } from './roaring'
import type { DataFile, DeletionVector } from '../types'

const Z85 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#'
const ENCODED_UUID_LENGTH = 20
const MAGIC = 1681511377
/** Keeps the SQL text well within the longest string that V8 allows. */
const MOST_BITS = 2 ** 30

/** The file that holds a deletion vector, as the log would name it. Null for one held in the log itself. */
export function deletionVectorUri({ storageType, pathOrInlineDv: text }: DeletionVector): string | null {
  if (storageType === 'i') return null
  if (storageType === 'p') return text
  if (storageType !== 'u')
    throw new TarnError(`Tarn cannot read deletion vectors of storage type ${storageType}.`)
  const uuid = decodeZ85(text.slice(-ENCODED_UUID_LENGTH))
    .toString('hex')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
  return `./${encodeURI(text.slice(0, -ENCODED_UUID_LENGTH))}/deletion_vector_${uuid}.bin`
}

/**
 * A predicate for a `read_parquet` of these files that drops their deleted rows, or null if they have none.
 * It looks each row up in one bit string, because a join would not promise to keep the rows in order.
 */
export async function notDeletedSql(table: TablePlace, files: readonly DataFile[]): Promise<string | null> {
  if (!files.some(({ deletionVector }) => deletionVector)) return null
  const masks: Buffer[] = []
  const starts: number[] = []
  let bits = 0
  for (const { path, deletionVector } of files) {
    const mask = deletionVector
      ? await readMask(table, path, deletionVector, MOST_BITS - bits)
      : Buffer.alloc(1)
    masks.push(mask)
    starts.push(bits)
    bits += mask.length * 8
  }
  const ofFile = (values: number[]): string => `${listLiteral(values)}[CAST(file_index AS BIGINT) + 1]`
  const row = `least(file_row_number, ${ofFile(masks.map((mask) => mask.length * 8 - 1))})`
  const mask = `CAST(from_base64(${literal(Buffer.concat(masks).toString('base64'))}) AS BIT)`
  return `get_bit(${mask}, CAST(${ofFile(starts)} + ${row} AS INTEGER)) = 0`
}

/** One bit for each row, set if it is deleted. The last bit is clear, and stands for all later rows. */
async function readMask(
  table: TablePlace,
  dataFile: string,
  vector: DeletionVector,
  room: number,
): Promise<Buffer> {
  try {
    const data = await readBytes(table, vector)
    if (data.readUInt32LE(0) !== MAGIC) throw new RangeError('Unknown format.')
    let count = 0
    let last = 0
    forEachMember(data.subarray(4), (row) => {
      last = Math.max(last, row)
      if (++count > vector.cardinality) throw new RangeError('Too many rows.')
    })
    if (count < vector.cardinality) throw new RangeError('Too few rows.')
    if (last >= room) {
      throw new TarnError(
        'This table has deletion vectors over more than a billion rows, which Tarn cannot read.',
        {
          hint: 'Run REORG TABLE … APPLY (PURGE) where it was written.',
        },
      )
    }
    const mask = Buffer.alloc((last >> 3) + 2)
    forEachMember(data.subarray(4), (row) => (mask[row >> 3] = (mask[row >> 3] ?? 0) | (0x80 >> (row & 7))))
    return mask
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    throw new TarnError(`The deletion vector of ${dataFile} is damaged.`, {}, { cause: error })
  }
}

async function readBytes(table: TablePlace, vector: DeletionVector): Promise<Buffer> {
  const { sizeInBytes, offset = 1 } = vector
  const uri = deletionVectorUri(vector)
  if (uri === null) return decodeZ85(vector.pathOrInlineDv).subarray(0, sizeInBytes)
  const handle = await open(await locate(table, uri))
  try {
    // The size, the bitmap and its checksum.
    const length = 4 + sizeInBytes + 4
    if (offset + length > (await handle.stat()).size) throw new RangeError('The file is too short.')
    const { buffer } = await handle.read(Buffer.alloc(length), 0, length, offset)
    const data = buffer.subarray(4, -4)
    if (buffer.readUInt32BE(0) !== sizeInBytes || buffer.readUInt32BE(length - 4) !== crc32(data)) {
      throw new RangeError('The size or checksum is wrong.')
    }
    return data
  } finally {
    await handle.close()
  }
}

/** Node 18 has no `zlib.crc32`, but a gzip stream ends with the same checksum and then a length. */
function crc32(data: Buffer): number {
  const stream = gzipSync(data, { level: 0 })
  return stream.readUInt32LE(stream.length - 8)
}

function decodeZ85(text: string): Buffer {
  const bytes = Buffer.alloc(Math.floor(text.length / 5) * 4)
  for (let word = 0; word < bytes.length / 4; word++) {
    const digits = [...text.slice(word * 5, word * 5 + 5)].map((character) => Z85.indexOf(character))
    bytes.writeUInt32BE(
      digits.reduce((value, digit) => value * 85 + digit),
      word * 4,
    )
  }
  return bytes
}
