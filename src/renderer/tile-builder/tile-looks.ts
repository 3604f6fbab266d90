import type { TileKind } from '@shared/dashboard/dashboard-schema'
import { ChartColumn, Gauge, type LucideIcon, Table, Type } from 'lucide-react'

export const tileLooks: Record<
  TileKind,
  { label: string; noun: string; icon: LucideIcon; description: string }
> = {
  kpi: { label: 'KPI', noun: 'KPI', icon: Gauge, description: 'One number, with its change and its trend.' },
  chart: {
    label: 'Chart',
    noun: 'chart',
    icon: ChartColumn,
    description: 'A click or a drag in it will filter the other tiles.',
  },
  pivot: {
    label: 'Pivot',
    noun: 'pivot table',
    icon: Table,
    description: 'Values by rows and columns, with totals.',
  },
  text: {
    label: 'Text',
    noun: 'text',
    icon: Type,
    description: 'A note, or with no text a heading between tiles.',
  },
}
