import { lineageAmong } from '@shared/columns'
import { type ReactNode, useState } from 'react'

/** The columns for a checklist, without the lineage columns that are not ticked, and the link that adds those. */
export function useLineageChoice<Item extends { name: string }>(
  columns: readonly Item[],
  ticked: readonly string[],
): { listed: Item[]; link: ReactNode } {
  // Unticking one must not make it vanish.
  const [tickedAtFirst] = useState(ticked)
  const [isShown, setIsShown] = useState(false)
  const hidden = isShown
    ? []
    : lineageAmong(columns).filter((name) => ![...ticked, ...tickedAtFirst].includes(name))
  return {
    listed: columns.filter(({ name }) => !hidden.includes(name)),
    link: hidden.length > 0 && (
      <button
        type="button"
        className="self-start rounded-sm text-xs text-accent hover:underline"
        onClick={() => setIsShown(true)}
      >
        Show lineage columns
      </button>
    ),
  }
}
