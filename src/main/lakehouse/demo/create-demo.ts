import { mkdir, readdir, realpath, writeFile } from 'node:fs/promises'
import path from 'node:path'
import { pipelineFile } from '../../pipelines/definition/pipeline'
import { addTemplate } from '../../pipelines/templates/templates'
import { exists } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { bikeRentals } from './bike-rentals'
import { dailyTemperatures } from './daily-temperatures'
import { airReadings } from './air-readings'
import { DAY_MS, type DemoGenerator } from './demo-file'
import { type DemoSizes, writeDemoRecord } from './demo-record'
import { deviceReadings } from './device-readings'
import { stockTicks } from './stock-ticks'

const GENERATORS: Record<string, DemoGenerator> = {
  stocks: stockTicks,
  'air-quality': airReadings,
  temperatures: dailyTemperatures,
  'bike-sharing': bikeRentals,
  iot: deviceReadings,
}

/**
 * Adds each template with generated raw files. A pipeline that the folder already has is left alone,
 * so that generated rows never mix with the user's own, and no file is overwritten.
 */
export async function createDemo(folder: string, resources: string, now = Date.now()): Promise<void> {
  await mkdir(folder, { recursive: true })
  const root = await realpath(folder)
  const wasEmpty = (await readdir(root)).every((name) => name.startsWith('.'))
  const sizes: DemoSizes = {}
  for (const [template, generate] of Object.entries(GENERATORS)) {
    if (await exists(path.join(root, pipelineFile(template, '')))) continue
    for (const file of generate(now - (now % DAY_MS))) {
      const target = await resolveInside(root, 'Files', 'raw', file.path)
      await mkdir(path.dirname(target), { recursive: true })
      if (!(await exists(target))) await writeFile(target, file.text, { flag: 'wx' })
      sizes[file.path] = Buffer.byteLength(file.text)
    }
    await addTemplate(resources, root, { template, parameters: {}, mappings: [], folders: {} })
  }
  if (wasEmpty) await writeDemoRecord(root, sizes)
}
