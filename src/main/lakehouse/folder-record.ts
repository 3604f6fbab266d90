import { readFile } from 'node:fs/promises'
import path from 'node:path'
import pLimit from 'p-limit'
import { z } from 'zod'
import { TarnError } from '@shared/errors'
import { move, orIfMissing, replaceFile } from '../system/files'
import { digestOf } from '../system/hash'
import { parseJson } from '../system/parse-json'

export interface RecordKind<Content> {
  /** In the data folder. */
  directory: string
  format: number
  schema: z.ZodType<Content>
  empty: Content
  /** What the user goes without while a newer Tarn's file is in the way. */
  meanwhile: string
}

const oneAtATime = pLimit(1)

/** A versioned JSON file about one folder. It is kept with the user's settings, not in the folder. */
export class FolderRecord<Content extends object> {
  private readonly file: string

  constructor(
    private readonly kind: RecordKind<Content>,
    dataFolder: string,
    private readonly folder: string,
  ) {
    this.file = path.join(dataFolder, kind.directory, `${digestOf(folder)}.json`)
  }

  read(): Promise<Content> {
    return oneAtATime(() => this.load())
  }

  change(edit: (content: Content) => Content): Promise<void> {
    return oneAtATime(async () => {
      const record = { format: this.kind.format, folder: this.folder, ...edit(await this.load()) }
      await replaceFile(this.file, `${JSON.stringify(record, null, 2)}\n`)
    })
  }

  private async load(): Promise<Content> {
    const { schema, empty, meanwhile } = this.kind
    const text = await orIfMissing(readFile(this.file, 'utf8'), null)
    if (text === null) return empty
    const stored = parseJson(text)
    const format = z.object({ format: z.number() }).safeParse(stored).data?.format ?? 0
    if (format > this.kind.format) {
      throw new TarnError(`A newer version of Tarn wrote ${this.file} (format ${format}).`, {
        hint: `Update Tarn, or move that file away. Until then, ${meanwhile}.`,
      })
    }
    const parsed = schema.safeParse(stored)
    if (parsed.success && format === this.kind.format) return parsed.data
    await move(this.file, `${this.file}.damaged-${Date.now()}`)
    return empty
  }
}
