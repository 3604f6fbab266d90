import type { TableSpace } from '@shared/contract/upkeep'
import { durationMs } from '@shared/pipeline/trigger-schema'
import { useRequest } from '../api/use-request'

/** Measuring lists every file, so it is repeated now and then rather than at each commit of a stream. */
const REMEASURE_MS = 15_000

export interface Space extends Omit<TableSpace, 'pipeline'> {
  pipelines: string[]
}

/** The space of one table, or of all that pipelines wrote. Undefined until it is known, and where there are none. */
export function useSpace(table?: string): Space | undefined {
  const { data = [] } = useRequest('upkeep.space', { table }, { gcTime: 0, refetchInterval: REMEASURE_MS })
  const tables = data.flatMap(({ result }) => result ?? [])
  if (tables.length === 0) return undefined
  const longest = tables.reduce((a, b) =>
    durationMs(b.settings.retain) > durationMs(a.settings.retain) ? b : a,
  )
  return {
    pipelines: [...new Set(tables.map(({ pipeline }) => pipeline))],
    settings: {
      retain: longest.settings.retain,
      automatic: tables.every(({ settings }) => settings.automatic),
    },
    currentBytes: tables.reduce((sum, { currentBytes }) => sum + currentBytes, 0),
    oldBytes: tables.reduce((sum, { oldBytes }) => sum + oldBytes, 0),
  }
}
