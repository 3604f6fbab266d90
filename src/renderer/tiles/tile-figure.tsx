import type { TileData } from '@shared/contract/dashboards'
import type { Tile } from '@shared/dashboard/dashboard-schema'
import type { ComponentProps, ReactNode } from 'react'
import { Chart } from '../charts/chart'
import type { Interaction } from '../charts/selection'
import { KpiView } from './kpi-view'
import { PivotView } from './pivot-view'
import { TileMessage } from './tile-frame'

interface Props {
  tile: Tile
  data: TileData
  onChart?: Interaction
  onPivot?: Pick<ComponentProps<typeof PivotView>, 'selected' | 'onSelect'>
  onShowRows?: () => void
}

/** The figures of a KPI, a chart or a pivot table. */
export function TileFigure({
  tile: { kpi, chart, pivot },
  data,
  onChart,
  onPivot,
  onShowRows,
}: Props): ReactNode {
  if (kpi && data.kpi) return <KpiView spec={kpi} data={data.kpi} onShowRows={onShowRows} />
  if (chart && data.chart?.points.length) return <Chart spec={chart} data={data.chart} {...onChart} />
  if (pivot && data.pivot && data.pivot.rows.length > 1)
    return <PivotView spec={pivot} data={data.pivot} {...onPivot} />
  return <TileMessage>No rows to show.</TileMessage>
}
