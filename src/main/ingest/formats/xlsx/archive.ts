import { Parser } from 'htmlparser2'
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl'
import { TarnError } from '@shared/errors'
import { assertUnpackedSize, LIMITS, lineTooLong, sizeInWords } from '../../../system/limits'
import { contentBytes, firstBytes } from '../../decoding/content-bytes'
import { type OpenZip, openZip, withEntries } from '../../files/zip-entries'
import type { Packing, RawFile } from '../../model'

/** Names come without their namespace prefix. */
export interface XmlHandlers {
  open?: (name: string, attributes: Record<string, string>) => void
  text?: (text: string) => void
  close?: (name: string) => void
}

/** The zip of XML parts that an xlsx file is. */
export class Archive {
  private constructor(
    readonly file: RawFile,
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  static async open(file: RawFile, packing: Packing | undefined): Promise<Archive> {
    try {
      const { zip, entries } = await (packing ? openInMemory(file, packing) : openZip(file.absolute))
      return new Archive(file, zip, new Map(entries.map((entry) => [entry.fileName.toLowerCase(), entry])))
    } catch (error) {
      throw damaged(file, error)
    }
  }

  has(part: string): boolean {
    return this.entries.has(part.toLowerCase())
  }

  async *bytes(part: string): AsyncGenerator<Buffer> {
    const entry = this.entries.get(part.toLowerCase())
    try {
      if (!entry) throw new Error(`${part} is missing`)
      // yauzl fails a part that outgrows the size it states.
      assertUnpackedSize(this.file.path, entry.compressedSize, entry.uncompressedSize)
      yield* (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>
    } catch (error) {
      throw damaged(this.file, error)
    }
  }

  /** Parses a part, and after each chunk gives what the handlers have `gathered`. */
  async *scan<Result>(
    part: string,
    gathered: () => Result,
    { open, text, close }: XmlHandlers,
  ): AsyncGenerator<Result> {
    let sinceClose = 0
    const parser = new Parser(
      {
        onopentag: (name, attributes) => open?.(localName(name), attributes),
        ontext: text,
        onclosetag: (name) => {
          sinceClose = 0
          close?.(localName(name))
        },
      },
      { xmlMode: true },
    )
    const decoder = new TextDecoder('utf-8', { fatal: true })
    try {
      for await (const chunk of this.bytes(part)) {
        sinceClose += chunk.length
        if (sinceClose > LIMITS.lineBytes) throw lineTooLong(this.file.path)
        parser.write(decoder.decode(chunk, { stream: true }))
        yield gathered()
      }
    } catch (error) {
      throw damaged(this.file, error)
    }
  }

  /** Parses the whole of a part whose content is kept in memory. One that is absent has no content. */
  async read(part: string | undefined, handlers: XmlHandlers): Promise<void> {
    const entry = this.entries.get(part?.toLowerCase() ?? '')
    if (!entry) return
    if (entry.uncompressedSize > LIMITS.workbookMemoryBytes) throw tooLarge(this.file)
    const chunks = this.scan(entry.fileName, () => null, handlers)
    while (!(await chunks.next()).done);
  }

  close(): void {
    this.zip.close()
  }
}

async function openInMemory(file: RawFile, packing: Packing): Promise<OpenZip> {
  const { bytes, whole } = await firstBytes(contentBytes(file, packing), LIMITS.workbookMemoryBytes)
  if (!whole) throw tooLarge(file)
  return withEntries(fromBufferPromise(bytes))
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1)
}

function tooLarge(file: RawFile): TarnError {
  const message = `The workbook needs more than ${sizeInWords(LIMITS.workbookMemoryBytes)} of memory to read.`
  return new TarnError(message, { file: file.path, hint: 'Save the sheet as CSV.' })
}

function damaged(file: RawFile, cause: unknown): TarnError {
  if (cause instanceof TarnError) return cause
  return new TarnError(
    `The workbook is damaged or cut short (${(cause as Error).message}).`,
    { file: file.path, hint: 'Open it in a spreadsheet program and save it again.' },
    { cause },
  )
}
