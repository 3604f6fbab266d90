import type { RunGroup } from '@shared/contract/runs'
import { ChevronRight } from 'lucide-react'
import type { ReactNode } from 'react'
import { Badge } from '../ui/badge'
import { formatCount, formatDateTime } from '../ui/format'
import { Section } from '../ui/section'
import { runTriggers } from './run-triggers'

interface Props {
  groups: RunGroup[]
  titleOf: (pipeline: string) => string
  onOpen: (group: RunGroup) => void
}

/** One row for each pipeline and trigger, which stays in its place however many runs arrive. */
export function RunGroups({ groups, titleOf, onOpen }: Props): ReactNode {
  if (groups.length === 0) return null
  return (
    <Section title="Automatic runs">
      <ul className="card divide-y overflow-hidden">
        {groups.map((group) => (
          <li key={`${group.pipeline} ${group.trigger}`}>
            <button
              type="button"
              onClick={() => onOpen(group)}
              className="flex h-9 w-full items-center gap-3 px-3.5 text-left whitespace-nowrap tabular-nums -outline-offset-2 hover:bg-hover"
            >
              <span className="w-32 shrink-0 truncate font-medium">{titleOf(group.pipeline)}</span>
              <span className="w-22 shrink-0 text-muted">{runTriggers[group.trigger].label}</span>
              <span className="text-muted">{formatCount(group.succeeded)} succeeded</span>
              {group.failed > 0 && <Badge tone="danger">{formatCount(group.failed)} failed</Badge>}
              <span className="ml-auto text-muted">Last on {formatDateTime(group.lastStartedAt)}</span>
              <ChevronRight className="text-muted" />
            </button>
          </li>
        ))}
      </ul>
    </Section>
  )
}
