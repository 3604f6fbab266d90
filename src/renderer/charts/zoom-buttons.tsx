import type { Range } from '@shared/contract/charts'
import { ChevronLeft, ChevronRight, RotateCcw, ZoomIn, ZoomOut, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { IconButton } from '../ui/icon-button'
import { fit, scaled, shifted, type ZoomLimits } from './zoom'

interface Props {
  range: Range | undefined
  limits: ZoomLimits
  onChange: (range: Range | undefined) => void
}

export function ZoomButtons({ range, limits, onChange }: Props): ReactNode {
  const view = range ?? limits.extent
  const buttons: [label: string, icon: LucideIcon, next: Range | undefined][] = [
    ['Pan left', ChevronLeft, fit(shifted(view, -0.5), limits)],
    ['Pan right', ChevronRight, fit(shifted(view, 0.5), limits)],
    ['Zoom in', ZoomIn, fit(scaled(view, 0.5), limits)],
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
