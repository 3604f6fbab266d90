import { readFile } from 'node:fs/promises'
import path from 'node:path'
import pLimit from 'p-limit'
import { z } from 'zod'
import { themeSchema } from '@shared/contract/app'
import { TarnError } from '@shared/errors'
import { move, orIfMissing, replaceFile } from '../system/files'
import { parseJson } from '../system/parse-json'

const SETTINGS_FORMAT = 1

const settingsSchema = z.object({
  format: z.literal(SETTINGS_FORMAT).default(SETTINGS_FORMAT),
  theme: themeSchema.default('system'),
  recentFolders: z.array(z.string()).default([]),
  /** The folder to reopen at the next start. */
  lastFolder: z.string().nullable().default(null),
  /** The folders whose triggers the user turned on. */
  triggeredFolders: z.array(z.string()).default([]),
  /** The folders whose SQL may run without being asked for. */
  trustedFolders: z.array(z.string()).default([]),
  window: z
    .object({ x: z.number(), y: z.number(), width: z.number(), height: z.number(), maximized: z.boolean() })
    .nullable()
    .default(null),
})

export type SettingsValues = z.infer<typeof settingsSchema>

/** The user's own preferences. They are stored outside any lakehouse, where a stranger's folder cannot set them. */
export class Settings {
  private readonly writes = pLimit(1)

  private constructor(
    private readonly file: string | null,
    private values: SettingsValues,
  ) {}

  /** The defaults, with changes kept in memory only. */
  static transient(): Settings {
    return new Settings(null, settingsSchema.parse({}))
  }

  static async load(dataFolder: string): Promise<Settings> {
    const file = path.join(dataFolder, 'settings.json')
    return new Settings(file, await readSettings(file))
  }

  get current(): SettingsValues {
    return this.values
  }

  update(patch: Partial<SettingsValues>): Promise<void> {
    this.values = { ...this.values, ...patch }
    return this.writes(async () => {
      if (this.file) await replaceFile(this.file, `${JSON.stringify(this.values, null, 2)}\n`)
    })
  }
}

async function readSettings(file: string): Promise<SettingsValues> {
  const stored = parseJson(await orIfMissing(readFile(file, 'utf8'), '{}'))
  const format = z.object({ format: z.number() }).safeParse(stored).data?.format ?? SETTINGS_FORMAT
  if (format > SETTINGS_FORMAT) {
    throw new TarnError(`A newer version of Tarn wrote ${file} (format ${format}).`, {
      hint: 'Update Tarn, or move that file away.',
    })
  }
  const parsed = settingsSchema.safeParse(stored)
  if (parsed.success) return parsed.data
  // Damaged preferences should not keep the app from starting, nor be thrown away.
  await move(file, `${file}.damaged-${Date.now()}`)
  return settingsSchema.parse({})
}
