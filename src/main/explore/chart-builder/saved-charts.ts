import { mkdir, readdir, readFile, stat, unlink } from 'node:fs/promises'
import path from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { stringify } from 'yaml'
import type { ChartSpec } from '@shared/chart-spec'
import type { SavedChart } from '@shared/contract/saved-charts'
import { TarnError, toProblem } from '@shared/errors'
import { fileStem } from '@shared/file-stem'
import { CHART_FORMAT, chartFileSchema } from '@shared/saved-chart'
import { errorCode, isRefusedWrite, orIfMissing, replaceFile, writeNewFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { YamlFile } from '../../system/yaml-file'

const FOLDER = 'charts'
const EXTENSION = '.yaml'
const MAX_BYTES = 2 ** 20

interface Chart {
  spec: ChartSpec
  sql?: string
}

const fileOf = (name: string): string => `${FOLDER}/${name}${EXTENSION}`

export async function listCharts(root: string): Promise<SavedChart[]> {
  const entries = await orIfMissing(readdir(await resolveInside(root, FOLDER)), [])
  const names = entries
    .filter((entry) => entry.endsWith(EXTENSION) && !entry.startsWith('.'))
    .map((entry) => path.basename(entry, EXTENSION))
  const charts: SavedChart[] = []
  for (const name of names.sort()) {
    const file = fileOf(name)
    const content = await readYaml(root, file)
      .then(chartIn)
      .catch((error: unknown) => ({ error: { file, ...toProblem(error) } }))
    charts.push({ name, file, content })
  }
  return charts
}

/** Never replaces a file: a name that is taken gets a number. */
export function createChart(root: string, chart: Chart): Promise<string> {
  return writing(async () => {
    await mkdir(await resolveInside(root, FOLDER), { recursive: true })
    const stem = fileStem(chart.spec.title).toLowerCase()
    const text = stringify(settingsOf(chart), { lineWidth: 0 })
    for (let copy = 1; ; copy++) {
      const file = fileOf(copy === 1 ? stem : `${stem}-${copy}`)
      try {
        await writeNewFile(await resolveInside(root, file), text)
        return file
      } catch (error) {
        if (errorCode(error) !== 'EEXIST') throw error
      }
    }
  })
}

/** Touches only the settings that differ, so that the user's comments and layout stay. */
export function changeChart(root: string, name: string, chart: Chart): Promise<string> {
  return writing(async () => {
    const yaml = await readYaml(root, fileOf(name))
    const [before, after] = [settingsOf(chartIn(yaml)), settingsOf(chart)]
    for (const key of Object.keys({ ...before, ...after })) {
      if (after[key] === undefined) yaml.document.delete(key)
      else if (!isDeepStrictEqual(before[key], after[key])) yaml.document.set(key, after[key])
    }
    await replaceFile(await resolveInside(root, yaml.file), yaml.toString())
    return yaml.file
  })
}

export function deleteChart(root: string, name: string): Promise<void> {
  return writing(async () => {
    await orIfMissing(unlink(path.join(await resolveInside(root, FOLDER), name + EXTENSION)), null)
  })
}

async function readYaml(root: string, file: string): Promise<YamlFile> {
  const target = await resolveInside(root, file)
  const info = await orIfMissing(stat(target), null)
  if (!info) throw new TarnError('This chart is no longer there.', { file })
  if (!info.isFile() || info.size > MAX_BYTES)
    throw new TarnError('A chart is a file of at most 1 MiB.', { file })
  return new YamlFile(file, await readFile(target, 'utf8'))
}

function chartIn(yaml: YamlFile): Chart {
  return yaml.read(chartFileSchema, CHART_FORMAT)
}

function settingsOf({ spec, sql }: Chart): Record<string, unknown> {
  return { format: CHART_FORMAT, ...spec, table: sql ? undefined : spec.table, sql }
}

async function writing<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work()
  } catch (cause) {
    const code = errorCode(cause)
    if (!code) throw cause
    if (!isRefusedWrite(cause)) {
      const hint = `Check that ${FOLDER} is a folder, and that its drive has room.`
      throw new TarnError(`Tarn cannot write to ${FOLDER}/ (${code}).`, { hint }, { cause })
    }
    const hint = 'Save the chart as an image instead, or open a copy of the folder that you can write to.'
    throw new TarnError(
      'This folder is read-only, so charts cannot be saved in it or deleted.',
      { hint },
      { cause },
    )
  }
}
