import type { ChartData, Range } from '@shared/contract/charts'
import { ChevronLeft, ChevronRight, RotateCcw, ZoomIn, ZoomOut, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { IconButton } from '../ui/icon-button'
import { fit, panned, scaled, type ZoomLimits, zoomedIn } from './zoom'

interface Props {
  range: Range | undefined
  data: ChartData
  limits: ZoomLimits
  onChange: (range: Range | undefined) => void
}

export function ZoomButtons({ range, data, limits, onChange }: Props): ReactNode {
  const view = range ?? limits.extent
  const buttons: [label: string, icon: LucideIcon, next: Range | undefined][] = [
    ['Pan left', ChevronLeft, panned(view, -1, data, limits)],
    ['Pan right', ChevronRight, panned(view, 1, data, limits)],
    ['Zoom in', ZoomIn, zoomedIn(view, data, limits)],
    ['Zoom out', ZoomOut, fit(scaled(view, 2), limits)],
    ['Reset zoom', RotateCcw, undefined],
  ]
  return (
    <div role="group" aria-label="Zoom" className="flex">
      {buttons.map(([label, icon, next]) => (
        // A button that is truly disabled would drop the keyboard's focus as it reaches its limit.
        <IconButton
          key={label}
          label={label}
          icon={icon}
          aria-disabled={next?.from === range?.from && next?.to === range?.to}
          className="aria-disabled:opacity-35"
          onClick={() => onChange(next)}
        />
      ))}
    </div>
  )
}
