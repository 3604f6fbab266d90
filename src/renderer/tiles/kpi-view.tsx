import { measureLabel } from '@shared/chart-labels'
import type { KpiComparison, KpiData } from '@shared/contract/dashboards'
import type { KpiSpec } from '@shared/dashboard/dashboard-schema'
import { pairedLabels, spanLabel } from '@shared/dashboard/periods'
import { withoutNoise } from '@shared/number-format'
import clsx from 'clsx'
import { ArrowDownRight, ArrowUpRight, Minus } from 'lucide-react'
import type { ReactNode } from 'react'
import { changeBetween, kpiNumber, kpiText } from './kpi-change'
import { Sparkline } from './sparkline'

interface Props {
  spec: KpiSpec
  data: KpiData
  onShowRows?: () => void
}

const arrows = { up: ArrowUpRight, down: ArrowDownRight, flat: Minus }

export function KpiView({ spec, data: { value, span, trend, change }, onShowRows }: Props): ReactNode {
  const text = value === null ? '–' : kpiNumber(value, spec)
  const Value = onShowRows ? 'button' : 'span'
  return (
    <div className="@container flex h-full flex-col justify-between gap-0.5">
      <div className="flex min-h-0 flex-1 items-start gap-3">
        <Value
          data-kpi-value
          title={`${measureLabel(spec, spec.aggregate)}: ${value === null ? 'no rows' : withoutNoise(value)}${span ? `\n${spanLabel(span)}` : ''}`}
          onClick={onShowRows}
          className={clsx(
            'shrink-0 rounded-sm leading-10 font-semibold tracking-tight whitespace-nowrap tabular-nums',
            onShowRows && 'cursor-pointer hover:text-accent',
          )}
          // A long number shrinks to fit, since a cut one would be another number.
          style={{ fontSize: `min(26px, ${160 / (text.length + (spec.unit?.length ?? 0))}cqw)` }}
        >
          {text}
          {spec.unit && value !== null && (
            <span className="text-sm font-normal tracking-normal text-muted"> {spec.unit}</span>
          )}
        </Value>
        <div className="relative flex-1 self-stretch">
          <Sparkline trend={trend} spec={spec} />
        </div>
      </div>
      {change && 'current' in change ? (
        <Change spec={spec} change={change} />
      ) : (
        <p className="shrink-0 truncate text-xs text-muted">
          {value === null ? 'No rows to show' : (change?.reason ?? (span && spanLabel(span)))}
        </p>
      )}
    </div>
  )
}

function Change({ spec, change }: { spec: KpiSpec; change: KpiComparison }): ReactNode {
  const { current, previous, isUnfinished } = change
  const { direction, text } = changeBetween(current.value ?? '', previous.value ?? '', spec)
  const Arrow = arrows[direction]
  const [now, before] = pairedLabels(current.span, previous.span)
  const tone =
    !spec.good || direction === 'flat'
      ? 'text-text'
      : direction === spec.good
        ? 'text-success'
        : 'text-danger'
  return (
    <p
      data-kpi-change
      title={[current, previous]
        .map(({ span, value }) => `${spanLabel(span)}: ${kpiText(value ?? '', spec)}`)
        .join('\n')}
      className="shrink-0 text-xs text-muted"
    >
      <span className={clsx('mr-0.5 font-semibold whitespace-nowrap tabular-nums', tone)}>
        <Arrow className="mr-0.5 -ml-0.5 inline align-[-3px]" />
        {text}
      </span>{' '}
      <span className="inline-block">
        {now}
        {isUnfinished && ' so far'}
      </span>{' '}
      <span className="inline-block">vs {before}</span>
    </p>
  )
}
