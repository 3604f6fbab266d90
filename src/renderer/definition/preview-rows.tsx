import type { DraftPreview } from '@shared/contract/definition'
import { plural } from '@shared/plural'
import type { UseQueryResult } from '@tanstack/react-query'
import { type ReactNode, useEffect, useRef } from 'react'
import { DataGrid } from '../grid/data-grid'
import { Loaded } from '../ui/loaded'
import { Section } from '../ui/section'

export function PreviewRows({
  query,
  isCurrent,
}: {
  query: UseQueryResult<DraftPreview>
  isCurrent: boolean
}): ReactNode {
  const box = useRef<HTMLDivElement>(null)
  useEffect(() => {
    if (isCurrent) box.current?.scrollIntoView({ block: 'nearest' })
  }, [isCurrent, query.status])
  return (
    <div ref={box}>
      <Section title="Preview">
        <Loaded query={query}>
          {({ id, rows }) => (
            <>
              <p className="mb-2 text-muted">
                {isCurrent
                  ? `The table would have ${plural(rows, 'row')}.`
                  : 'These rows are from an earlier draft.'}
              </p>
              <div className="h-72 overflow-hidden rounded-lg border">
                <DataGrid dataset={{ kind: 'query', id }} />
              </div>
            </>
          )}
        </Loaded>
      </Section>
    </div>
  )
}
