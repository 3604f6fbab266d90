import { mkdir, readdir, readFile, stat, unlink } from 'node:fs/promises'
import path from 'node:path'
import { TarnError } from '@shared/errors'
import { fileStem } from '@shared/file-stem'
import { errorCode, isRefusedWrite, orIfMissing, replaceFile, writeNewFile } from './files'
import { resolveInside } from './paths'

const MAX_BYTES = 2 ** 20

export interface FolderKind {
  /** Directly in the lakehouse. */
  folder: string
  extension: string
  /** What one file holds, for messages. */
  noun: string
  readOnlyHint: string
}

/** A folder of the lakehouse that holds one text file for each name. Reading it creates nothing. */
export class TextFolder {
  constructor(
    private readonly root: string,
    private readonly kind: FolderKind,
  ) {}

  /** Relative to the lakehouse. */
  fileOf(name: string): string {
    return `${this.kind.folder}/${name}${this.kind.extension}`
  }

  async names(): Promise<string[]> {
    const entries = await orIfMissing(readdir(await this.directory()), [])
    return entries
      .filter((entry) => entry.endsWith(this.kind.extension) && !entry.startsWith('.'))
      .map((entry) => path.basename(entry, this.kind.extension))
      .sort()
  }

  async text(name: string): Promise<string> {
    const { noun } = this.kind
    const file = this.fileOf(name)
    const target = await resolveInside(this.root, file)
    const info = await orIfMissing(stat(target), null)
    if (!info) throw new TarnError(`This ${noun} is no longer there.`, { file })
    if (!info.isFile() || info.size > MAX_BYTES)
      throw new TarnError(`A ${noun} is a file of at most 1 MiB.`, { file })
    return readFile(target, 'utf8')
  }

  /** Gives the new file's name, which follows the title. A name that is taken or reserved gets a number. */
  create(title: string, text: string, reserved: readonly string[] = []): Promise<string> {
    return this.writing(async () => {
      await mkdir(await this.directory(), { recursive: true })
      const stem = fileStem(title).toLowerCase()
      for (let copy = 1; ; copy++) {
        const name = copy === 1 ? stem : `${stem}-${copy}`
        if (reserved.some((other) => other.toLowerCase() === name)) continue
        try {
          await writeNewFile(await resolveInside(this.root, this.fileOf(name)), text)
          return name
        } catch (error) {
          if (errorCode(error) !== 'EEXIST') throw error
        }
      }
    })
  }

  replace(name: string, text: string): Promise<void> {
    return this.writing(async () => replaceFile(await resolveInside(this.root, this.fileOf(name)), text))
  }

  delete(name: string): Promise<void> {
    return this.writing(async () => {
      await orIfMissing(unlink(path.join(await this.directory(), name + this.kind.extension)), null)
    })
  }

  private directory(): Promise<string> {
    return resolveInside(this.root, this.kind.folder)
  }

  private async writing<Result>(work: () => Promise<Result>): Promise<Result> {
    const { folder, noun, readOnlyHint } = this.kind
    try {
      return await work()
    } catch (cause) {
      const code = errorCode(cause)
      if (!code) throw cause
      if (!isRefusedWrite(cause)) {
        const hint = `Check that ${folder} is a folder, and that its drive has room.`
        throw new TarnError(`Tarn cannot write to ${folder}/ (${code}).`, { hint }, { cause })
      }
      const message = `This folder is read-only, so ${noun}s cannot be saved in it or deleted.`
      throw new TarnError(message, { hint: readOnlyHint }, { cause })
    }
  }
}
