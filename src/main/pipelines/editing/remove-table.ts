import { rm } from 'node:fs/promises'
import { isMap, isSeq } from 'yaml'
import { drawsTable } from '@shared/chart-spec'
import { TarnError } from '@shared/errors'
import { replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { oneAtATime } from '../definition/add-definition'
import { unknownName } from '../definition/edit-pipeline'
import { loadPipelines } from '../definition/load-pipelines'
import { pipelineFile, tableKey } from '../definition/pipeline'
import type { Engine } from '../engine'
import { eraseTables } from '../erase'
import { openPipeline } from './open-pipeline'
import { hasSteps } from './read-definition'

/** The caller must hold the folder's lock. */
export function removeTable(
  engine: Engine,
  { pipeline, table, erase }: { pipeline: string; table: string; erase: boolean },
): Promise<void> {
  return oneAtATime(async () => {
    const { root } = engine.database
    await refuseIfRead(engine, pipeline, table)
    const { yaml, spec } = await openPipeline(root, pipeline)
    const names = Object.keys({ ...spec.sources, ...spec.tables })
    if (!names.includes(table)) throw unknownName('table', table, names)

    const settings = new Map(Object.entries(spec.tables)).get(table)
    const section = yaml.document.get(settings ? 'tables' : 'sources')
    if (isMap(section)) section.delete(table)
    const charts = yaml.document.get('charts')
    const drawing = spec.charts.map((chart) => drawsTable(chart, table))
    if (isSeq(charts)) charts.items = charts.items.filter((_, index) => !drawing[index])
    await replaceFile(await resolveInside(root, yaml.file), yaml.toString())

    const file = `${table}.sql`
    if (settings && !hasSteps(settings) && !Object.values(spec.views).includes(file))
      await rm(await resolveInside(root, pipelineFile(pipeline, file)), { force: true })
    if (erase) await eraseTables(engine, pipeline, [table])
  })
}

async function refuseIfRead({ database }: Engine, pipeline: string, table: string): Promise<void> {
  const nodes = (await loadPipelines(database)).find(({ name }) => name === pipeline)?.nodes ?? []
  const readers = nodes.filter(({ inputs }) => inputs.some((input) => input === tableKey(table)))
  if (readers.length > 0)
    throw new TarnError(`${table} is read by ${readers.map(({ name }) => name).join(', ')}.`, {
      hint: 'Change or remove what reads it first.',
    })
}
