import type { Column } from '@shared/columns'
import type { Dataset } from '@shared/contract/dataset'
import type { Filter } from '@shared/contract/grid'
import { toProblem } from '@shared/errors'
import { describeType, typeName } from '@shared/type-names'
import { useEffect, useRef, useState, type ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { ProblemView } from '../ui/problem-view'
import { Skeleton } from '../ui/skeleton'
import { ColumnSummary } from './column-summary'

interface Props {
  dataset: Dataset
  column: Column
  stopped: boolean
  onFilter: (filters: Filter[]) => void
}

/** Profiles its column only while it is on view, so that a wide table costs no more than a narrow one. */
export function ColumnCard(props: Props): ReactNode {
  const { name, type } = props.column
  const card = useRef<HTMLElement>(null)
  const [onView, setOnView] = useState(false)
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => setOnView(entries.at(-1)?.isIntersecting ?? false))
    if (card.current) observer.observe(card.current)
    return () => observer.disconnect()
  }, [])

  return (
    <section
      ref={card}
      aria-label={name}
      className="flex min-h-64 flex-col gap-1 rounded-lg border bg-raised p-3"
    >
      <header title={`${name}: ${describeType(type)}`} className="flex items-baseline justify-between gap-2">
        <h2 className="truncate font-semibold">{name}</h2>
        <span className="max-w-1/2 shrink-0 truncate text-xs text-muted lowercase">{typeName(type)}</span>
      </header>
      {onView && <Profiled {...props} />}
    </section>
  )
}

function Profiled({ dataset, column: { name }, stopped, onFilter }: Props): ReactNode {
  const { data, error } = useRequest('profile.column', { dataset, column: name }, { enabled: !stopped })
  if (error) return <ProblemView problem={toProblem(error)} />
  if (data) return <ColumnSummary column={name} profile={data} onFilter={onFilter} />
  return stopped ? <p className="m-auto text-muted">Stopped</p> : <Skeleton className="flex-1" />
}
