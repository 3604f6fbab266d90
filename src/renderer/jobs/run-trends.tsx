import type { Run } from '@shared/contract/runs'
import type { ReactNode } from 'react'
import { Bar, BarChart, CartesianGrid, ResponsiveContainer, Tooltip, XAxis, YAxis } from 'recharts'
import { changedTable } from '../runs/run-facts'
import { formatDateTime, formatDuration, formatShortCount } from '../ui/format'
import { Status } from '../ui/status'

const CHARTED_RUNS = 100
const TEXT = { fill: 'var(--muted)', fontSize: 11 }
const DAY_MS = 86_400_000
const clock = new Intl.DateTimeFormat('en-US', { timeStyle: 'medium', hourCycle: 'h23' })
const calendar = new Intl.DateTimeFormat('en-US', { month: 'short', day: 'numeric' })

interface Props {
  /** Newest first. */
  runs: Run[]
  titleOf: (pipeline: string) => string
}

/** A bar for each finished run of the list, in the order of their starts. */
export function RunTrends({ runs, titleOf }: Props): ReactNode {
  const finished = runs
    .filter(({ durationMs }) => durationMs !== null)
    .slice(0, CHARTED_RUNS)
    .reverse()
  if (finished.length < 2) return null
  const shared = { runs: finished, titleOf }
  return (
    <div className="grid grid-cols-2 gap-3">
      <Trend {...shared} title="Duration" valueOf={(run) => run.durationMs ?? 0} format={formatDuration} />
      <Trend {...shared} title="Rows written" valueOf={rowsWritten} format={formatShortCount} />
    </div>
  )
}

function rowsWritten({ steps }: Run): number {
  return steps.filter(changedTable).reduce((rows, { rowsOut }) => rows + rowsOut, 0)
}

interface TrendProps extends Props {
  title: string
  valueOf: (run: Run) => number
  format: (value: number) => string
}

function Trend({ runs, titleOf, title, valueOf, format }: TrendProps): ReactNode {
  const bars = runs.map((run) => ({
    run,
    time: Date.parse(run.startedAt),
    value: valueOf(run),
    fill: run.status === 'failed' ? 'var(--danger)' : 'var(--series-1)',
  }))
  const labels = (bars.at(-1)?.time ?? 0) - (bars[0]?.time ?? 0) < DAY_MS ? clock : calendar
  return (
    <figure aria-label={title} className="card min-w-0 px-3.5 pt-2.5 pb-1">
      <figcaption className="font-semibold">{title}</figcaption>
      <ResponsiveContainer height={112}>
        <BarChart
          data={bars}
          margin={{ top: 10, right: 0, bottom: 0, left: 0 }}
          aria-label={`${title} chart`}
          className="tabular-nums [&_g]:outline-none [&_svg:not(:focus-visible)]:outline-none"
        >
          <CartesianGrid vertical={false} stroke="var(--border)" />
          <XAxis
            dataKey="time"
            tickFormatter={(time: number) => labels.format(time)}
            tick={TEXT}
            minTickGap={32}
            height={22}
            stroke="var(--border-strong)"
          />
          <YAxis
            tickFormatter={(value: number) => (value === 0 ? '0' : format(value))}
            tick={TEXT}
            tickCount={3}
            allowDecimals={false}
            width={64}
            axisLine={false}
            tickLine={false}
          />
          <Tooltip
            isAnimationActive={false}
            cursor={{ fill: 'var(--hover)' }}
            content={({ active, payload }) => {
              const run = (payload[0]?.payload as { run: Run } | undefined)?.run
              if (!active || !run) return null
              return (
                <div role="tooltip" className="card px-2.5 py-1.5 text-xs shadow-md">
                  <p className="font-medium">
                    {titleOf(run.pipeline)}: {format(valueOf(run))}
                  </p>
                  <p className="text-muted">{formatDateTime(run.startedAt)}</p>
                  <Status status={run.status} />
                </div>
              )
            }}
          />
          <Bar dataKey="value" maxBarSize={24} minPointSize={1} isAnimationActive={false} />
        </BarChart>
      </ResponsiveContainer>
    </figure>
  )
}
