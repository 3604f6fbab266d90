import type { SavedRecipe } from '@shared/contract/wrangler'
import { toProblem } from '@shared/errors'
import type { Recipe } from '@shared/wrangler/step-schema'
import { skipToken, useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { call } from '../api/call'
import { canCarry, ColumnChangesView } from '../column-changes/column-changes-view'
import { ProblemView } from '../ui/problem-view'

interface Carrying {
  isLoading: boolean
  carry: boolean
  /** The saved keys, under their new names. */
  keys: string[]
  notice: ReactNode
}

/** What saving new steps over an opened table does to the users of its columns. */
export function useCarrying(saved: SavedRecipe | undefined, recipe: Recipe): Carrying {
  const [carries, setCarries] = useState(true)
  const { data, error, isLoading } = useQuery({
    // A key outside `wrangler.`, which every run would refresh.
    queryKey: ['column-changes', saved, recipe],
    queryFn: saved
      ? ({ signal }) => call('wrangler.columnChanges', { ...saved, ...recipe }, signal)
      : skipToken,
    gcTime: 0,
  })
  const problem = error && toProblem(error)
  return {
    isLoading,
    carry: carries && canCarry(data),
    keys: saved?.keys.map((key) => data?.columns.find(({ name }) => name === key)?.renamedTo ?? key) ?? [],
    // A conflict is for the save to report.
    notice: data ? (
      <ColumnChangesView changes={data} carries={carries} onCarries={setCarries} />
    ) : (
      problem && problem.code !== 'conflict' && <ProblemView className="col-span-full" problem={problem} />
    ),
  }
}
