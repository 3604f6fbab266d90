import type { TableSummary } from '@shared/contract/tables'
import clsx from 'clsx'
import type { ReactNode } from 'react'

type AnyLayer = TableSummary['layer']

export const layers: Record<AnyLayer, { label: string; mark: string }> = {
  bronze: { label: 'Bronze', mark: 'bg-bronze' },
  silver: { label: 'Silver', mark: 'bg-silver' },
  gold: { label: 'Gold', mark: 'bg-gold' },
  other: { label: 'Other', mark: 'border border-muted' },
}

export const layerOrder = Object.keys(layers) as AnyLayer[]

export function LayerMark({ layer }: { layer: AnyLayer }): ReactNode {
  const { label, mark } = layers[layer]
  return (
    <span
      aria-hidden
      title={label}
      className={clsx('mx-[3px] inline-block size-2 shrink-0 rotate-45 rounded-[1.5px]', mark)}
    />
  )
}
