import { readdir, readFile, stat } from 'node:fs/promises'
import path from 'node:path'
import { z } from 'zod'
import { TarnError } from '@shared/errors'
import { orIfMissing, replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'

const RECORD_FILE = '.tarn-demo.json'
const FORMAT = 1
export const LIVE_PREFIX = 'generated-live-'

/** The size of each generated file, by its path below Files/raw. */
export type DemoSizes = Record<string, number>

const recordSchema = z.object({ format: z.int(), sizes: z.record(z.string(), z.int()).default({}) })

/** Marks a folder as one that holds nothing but the demo. */
export async function writeDemoRecord(root: string, sizes: DemoSizes): Promise<void> {
  await replaceFile(await resolveInside(root, RECORD_FILE), JSON.stringify({ format: FORMAT, sizes }))
}

/** Null for a folder that the demo did not make. */
export async function readDemoRecord(root: string): Promise<DemoSizes | null> {
  const record = await resolveInside(root, RECORD_FILE)
    .then(async (file) => recordSchema.parse(JSON.parse(await readFile(file, 'utf8'))))
    .catch(() => null)
  if (record && record.format > FORMAT) {
    throw new TarnError('A newer version of Tarn made this demo.', {
      file: RECORD_FILE,
      hint: 'Update Tarn to simulate live data in it.',
    })
  }
  return record?.sizes ?? null
}

/** The files of a folder of Files/raw, oldest first. Refuses a folder that holds anything Tarn did not generate. */
export async function generatedFiles(root: string, sizes: DemoSizes, folder: string): Promise<string[]> {
  const parent = await resolveInside(root, 'Files', 'raw', folder)
  const entries = await orIfMissing(readdir(parent, { withFileTypes: true }), [])
  const [first, live]: [string[], string[]] = [[], []]
  for (const entry of entries.filter(({ name }) => !name.startsWith('.'))) {
    const file = path.join(parent, entry.name)
    if (entry.isFile() && entry.name.startsWith(LIVE_PREFIX)) live.push(file)
    else if (entry.isFile() && (await stat(file)).size === sizes[`${folder}/${entry.name}`]) first.push(file)
    else {
      throw new TarnError('Live data is not simulated beside a file that Tarn did not generate.', {
        file: `Files/raw/${folder}/${entry.name}`,
        hint: 'Move it out, or make a new demo in an empty folder.',
      })
    }
  }
  return [...first.sort(), ...live.sort()]
}
