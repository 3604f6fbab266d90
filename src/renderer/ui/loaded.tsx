import { toProblem } from '@shared/errors'
import type { UseQueryResult } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { Button } from './button'
import { ProblemView } from './problem-view'
import { Skeleton } from './skeleton'

interface Props<Data> {
  query: UseQueryResult<Data>
  children: (data: Data) => ReactNode
}

/** The loading and error states of a request, so that a screen need only draw its answer. */
export function Loaded<Data>({ query, children }: Props<Data>): ReactNode {
  if (query.isSuccess) return children(query.data)
  if (query.isError) {
    return (
      <ProblemView problem={toProblem(query.error)} className="m-5">
        <Button busy={query.isFetching} onClick={() => void query.refetch()}>
          Try again
        </Button>
      </ProblemView>
    )
  }
  return <Loading />
}

export function Loading(): ReactNode {
  return (
    <div role="progressbar" aria-label="Loading" className="space-y-3 p-5">
      <Skeleton className="h-4 w-1/3" />
      <Skeleton className="h-4 w-2/3" />
      <Skeleton className="h-4 w-1/2" />
    </div>
  )
}
