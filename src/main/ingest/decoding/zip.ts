import path from 'node:path'
import zlib from 'node:zlib'
import picomatch from 'picomatch'
import { TarnError } from '@shared/errors'
import { assertUnpackedSize } from '../../system/limits'
import { dataMembers, openZip, zipMembers } from '../files/zip-entries'
import type { LayoutSource, Packing, RawFile } from '../model'
import { decide, question, type Reading } from '../readings'

const MEMBERS_OFFERED = 30
const WORKBOOK_PART = /^(_rels\/\.rels|xl\/workbook\.xml)$/i
/** Absent before Node 20.15, where only the size of a member is checked. */
const crc32 = zlib.crc32 as typeof zlib.crc32 | undefined

/** Which file of a zip archive is read. Undefined for a workbook, which is a zip too. */
export async function chooseMember(file: RawFile, source: LayoutSource): Promise<Packing | undefined> {
  if (/\.xls[xm]$/i.test(file.path)) return undefined
  const members = await zipMembers(file.absolute).catch((cause: unknown) => {
    const details = { file: file.path, hint: 'Copy or download it again.' }
    throw new TarnError('The zip file is damaged or cut short.', details, { cause })
  })
  if (members.some((name) => WORKBOOK_PART.test(name))) return undefined

  const wanted = source.spec.member
  const asking = (lead: string): Parameters<typeof decide>[1] => ({
    file: file.path,
    source: source.name,
    setting: 'member',
    message: (names) => `${lead}: ${names.join(', ')}.`,
  })
  const data = dataMembers(members)
  const candidates = wanted === undefined ? data : matching(members, wanted)
  const member = decide(readingsOf(candidates), asking('The archive holds several files'))
  if (member !== undefined) return { kind: 'zip', member }
  if (data.length > 0) throw question(readingsOf(data), asking(`The archive has no ${wanted}. It holds`))
  throw new TarnError('The file is a zip archive that holds no data file, and is not an xlsx workbook.', {
    file: file.path,
    hint: 'Tarn reads CSV, JSON, Parquet and xlsx, by themselves or inside an archive.',
  })
}

function matching(members: readonly string[], wanted: string): string[] {
  if (members.includes(wanted)) return [wanted]
  const matches = picomatch(wanted, { windows: false })
  return members.filter((name) => matches(name) || matches(path.posix.basename(name)))
}

function readingsOf(members: readonly string[]): Reading<string>[] {
  return members
    .slice(0, MEMBERS_OFFERED)
    .map((name) => ({ value: name, answer: name, label: name, evidence: [] }))
}

export async function* memberBytes(file: RawFile, member: string): AsyncGenerator<Buffer, void> {
  const { zip, entries } = await openZip(file.absolute)
  try {
    const entry = entries.find(({ fileName }) => fileName === member)
    if (!entry) throw new Error(`${member} is missing`)
    if (!entry.canDecodeFileData()) {
      const fault = entry.isEncrypted() ? 'has a password' : 'is packed in a way that Tarn cannot read'
      throw new TarnError(`${member} in the archive ${fault}.`, { file: file.path, hint: 'Unpack it.' })
    }
    // yauzl fails a member that outgrows the size it states.
    assertUnpackedSize(file.path, Math.min(entry.compressedSize, file.size), entry.uncompressedSize)
    let checksum = 0
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32?.(chunk, checksum) ?? 0
      yield chunk
    }
    if (crc32 && checksum !== entry.crc32) throw new Error(`${member} fails its checksum`)
  } finally {
    zip.close()
  }
}
