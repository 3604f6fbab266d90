import type { TileSource } from '../../explore/dashboard/tile-plan'
import type { Lakehouse } from '../lakehouse'

export function tileSource(lakehouse: Lakehouse): TileSource {
  return {
    readerOf: (name) => (signal, work) => lakehouse.withDataset({ kind: 'table', name }, { signal }, work),
    summaries: lakehouse.summaries,
    cache: lakehouse.chartCache,
  }
}
