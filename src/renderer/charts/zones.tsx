import type { ChartSpec } from '@shared/chart-spec'
import type { ReactNode } from 'react'
import { ReferenceArea, Text } from 'recharts'

/** The room right of the plot for the zones' names, where no line can cross them. */
export const ZONE_GUTTER = 116
const STRIP = 5
const LINE_HEIGHT = 11

interface Props {
  zones: NonNullable<ChartSpec['zones']>
  bottom: number
  top: number
}

export function Zones({ zones, bottom, top }: Props): ReactNode {
  return zones
    .filter(({ from, to }) => from < top && to > bottom)
    .map(({ from, to, label, color }) => (
      <ReferenceArea
        key={from}
        y1={Math.max(from, bottom)}
        y2={Math.min(to, top)}
        shape={({ x, y, width, height }: Record<'x' | 'y' | 'width' | 'height', number>) => (
          <g>
            <rect {...{ x, y, width, height }} fill={color} fillOpacity={0.13} />
            <rect x={x + width} y={y} width={STRIP} height={height} fill={color} />
            {/* In a short plot, a name that would run into its neighbours is cut, or left to the tooltip. */}
            {height < 3 * LINE_HEIGHT && <title>{label}</title>}
            {height >= LINE_HEIGHT && (
              <Text
                maxLines={Math.floor(height / LINE_HEIGHT)}
                x={x + width + 2 * STRIP}
                y={y + height / 2}
                width={ZONE_GUTTER - 2 * STRIP}
                verticalAnchor="middle"
                fill="var(--text)"
                style={{ fontSize: '11px' }}
              >
                {label}
              </Text>
            )}
          </g>
        )}
      />
    ))
}
