import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData, Range } from '@shared/contract/charts'
import { useMemo, useState, type ReactNode } from 'react'
import { Calendar } from './calendar'
import { ChartCaption } from './chart-caption'
import { withEmptyPeriods } from './empty-periods'
import { Legend } from './legend'
import { marksOf } from './marks'
import { Plot } from './plot'
import type { Interaction } from './selection'

interface Props extends Interaction {
  spec: ChartSpec
  data: ChartData
  /** The range that `data` was read for. */
  range?: Range
}

/** A chart's plot, legend and caption, filling its parent. It makes no request, so it also works in an exported page. */
export function Chart({ spec, data: read, range, ...interaction }: Props): ReactNode {
  const data = useMemo(() => withEmptyPeriods(spec, read), [spec, read])
  const [hidden, setHidden] = useState<readonly string[]>([])
  const marks = useMemo(() => marksOf(spec, data), [spec, data])
  const shown = useMemo(() => {
    const left = marks.filter(({ label }) => !hidden.includes(label))
    // New data may lack all that was left on view.
    return left.length > 0 ? left : marks
  }, [marks, hidden])

  return (
    <div className="flex h-full min-h-0 min-w-0 flex-col gap-2">
      <div className="relative min-h-0 flex-1">
        <div className="absolute inset-0">
          {spec.type === 'calendar' ? (
            <Calendar spec={spec} data={data} marks={marks} {...interaction} />
          ) : (
            <Plot spec={spec} data={data} marks={shown} range={range} {...interaction} />
          )}
        </div>
      </div>
      <ChartCaption spec={spec} data={data} hasZeros={data !== read}>
        <Legend spec={spec} data={data} marks={marks} shown={shown} onHide={setHidden} />
      </ChartCaption>
    </div>
  )
}
