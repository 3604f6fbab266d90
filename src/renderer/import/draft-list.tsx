import clsx from 'clsx'
import { Check, CircleAlert, Minus, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { Spinner } from '../ui/spinner'
import { type Draft, draftId } from './draft'
import type { DraftState } from './use-draft-states'

const marks: Record<DraftState['status'], ReactNode> = {
  reading: <Spinner />,
  ready: <Check className="text-success" />,
  warning: <TriangleAlert className="text-warning" />,
  blocked: <CircleAlert className="text-danger" />,
}

const sourceOf = ({ destination }: Draft): string | null =>
  destination.kind === 'add' ? destination.source : null

interface Props {
  drafts: readonly Draft[]
  states: readonly DraftState[]
  shown: Draft
  onShow: (draft: Draft) => void
}

export function DraftList({ drafts, states, shown, onShow }: Props): ReactNode {
  return (
    <ul aria-label="Tables" className="space-y-0.5">
      {drafts.map((draft, index) => {
        const { destination, table } = draft
        const state = states[index]
        const source = sourceOf(draft)
        // Several kinds of file that go to one table are told apart by their names.
        const isShared = source && drafts.some((other) => other !== draft && sourceOf(other) === source)
        return (
          <li key={draftId(draft)}>
            <button
              type="button"
              aria-current={draft === shown || undefined}
              className="flex w-full items-center gap-2 rounded-md px-2 py-1.5 text-left hover:bg-hover aria-[current]:bg-accent-soft"
              onClick={() => onShow(draft)}
            >
              <span className="min-w-0 flex-1">
                <span
                  className={clsx('block truncate font-medium', destination.kind === 'skip' && 'text-muted')}
                >
                  {(!isShared && (source ?? table)) || draft.files[0].name}
                </span>
                <span className="block truncate text-xs text-muted tabular-nums">{state?.summary}</span>
              </span>
              {destination.kind === 'skip' ? <Minus className="text-muted" /> : state && marks[state.status]}
            </button>
          </li>
        )
      })}
    </ul>
  )
}
