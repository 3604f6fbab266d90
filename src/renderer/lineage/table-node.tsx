import { plural } from '@shared/plural'
import { Handle, type Node, type NodeProps, Position } from '@xyflow/react'
import clsx from 'clsx'
import { Clock } from 'lucide-react'
import type { ReactNode } from 'react'
import { RouteLink } from '../app/route-link'
import { brokenExpectations } from '../expectations/broken'
import { ExpectationBadge } from '../expectations/expectation-badge'
import { Progress } from '../runs/progress'
import { changedTable } from '../runs/run-facts'
import { formatCount, formatDuration, formatShortCount } from '../ui/format'
import { LayerMark, layers } from '../ui/layer'
import { Status, statuses } from '../ui/status'
import type { LineageTable } from './lineage-tables'

export type TableNodeType = Node<{ table: LineageTable }, 'table'>

export function TableNode({ data: { table } }: NodeProps<TableNodeType>): ReactNode {
  const { name, step, run, stale } = table
  return (
    <div
      role="group"
      aria-label={name}
      title={[
        name,
        step && changedTable(step) && `${plural(step.rowsIn, 'row')} in, ${formatCount(step.rowsOut)} out`,
        stale && `Stale: ${stale}`,
        step?.error?.message ?? (!stale && step?.summary),
      ]
        .filter(Boolean)
        .join('\n')}
      data-table={name}
      className={clsx(
        'relative flex h-full flex-col justify-between rounded-md border px-2 py-1.5 text-xs whitespace-nowrap tabular-nums hover:border-accent',
        outline(table),
      )}
    >
      <Handle type="target" position={Position.Left} className="invisible" />
      <RouteLink
        to={{ screen: 'table', name }}
        className="truncate font-medium outline-none after:absolute after:-inset-px after:rounded-md after:outline-accent focus-visible:after:outline-2 focus-visible:after:outline-solid"
      >
        {name}
      </RouteLink>
      <p className="flex items-center gap-1 text-muted">
        {step && !(stale && step.status === 'succeeded') && <Status status={step.status} iconOnly />}
        <span className="truncate">{rowsOf(table)}</span>
      </p>
      <div className="flex h-4 items-center gap-1 text-muted">
        <Footnote {...table} />
        {run && step && <ExpectationBadge runId={run.id} step={step} />}
      </div>
      <Handle type="source" position={Position.Right} className="invisible" />
    </div>
  )
}

function outline({ origin, step, stale }: LineageTable): string {
  if (origin) return 'border-dashed border-border-strong bg-sunken'
  if (step?.status === 'running') return 'border-accent bg-raised'
  if (step?.status === 'failed') return 'border-danger bg-raised'
  return stale ? 'border-warning bg-raised' : 'border-border-strong bg-raised'
}

function rowsOf({ step, rows }: LineageTable): string {
  if (step && step.status !== 'succeeded') return statuses[step.status].label
  if (step && changedTable(step)) {
    const format = Math.max(step.rowsIn, step.rowsOut) < 1_000_000 ? formatCount : formatShortCount
    return `${format(step.rowsIn)} → ${format(step.rowsOut)}`
  }
  return rows === null ? 'Not built' : plural(rows, 'row')
}

function Footnote({ name, layer, origin, step, stale }: LineageTable): ReactNode {
  if (step?.status === 'running') {
    return (
      <div className="flex-1">
        <Progress label={`Building ${name}`} fraction={step.progress} />
      </div>
    )
  }
  if (stale) {
    return (
      <>
        <Clock className="text-warning" />
        <span className="flex-1 truncate text-warning">
          <span className="sr-only">Stale: </span>
          {stale}
        </span>
      </>
    )
  }
  // A count of failed rows needs the room of the layer's name.
  const isCrowded = step && brokenExpectations(step).length > 0
  const facts = [
    !isCrowded && layers[layer].label,
    step?.durationMs != null && formatDuration(step.durationMs),
  ]
  return (
    <>
      <LayerMark layer={layer} />
      <span className="flex-1 truncate">{origin ? `From ${origin}` : facts.filter(Boolean).join(' · ')}</span>
    </>
  )
}
