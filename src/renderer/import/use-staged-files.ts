import { type Problem, toProblem } from '@shared/errors'
import { useEffect, useState } from 'react'
import { call } from '../api/call'
import { type Picked, type Staged, stagePicked } from './staging'

interface Staging {
  staged?: Staged
  problem?: Problem
  progress?: { done: number; all: number }
}

/** Keeps copies of the files staged for as long as the component shows them. */
export function useStagedFiles(picked: Picked | null): Staging {
  const [state, setState] = useState<Staging & { picked?: Picked }>({})
  useEffect(() => {
    if (!picked?.items.length) return
    const controller = new AbortController()
    const show = (staging: Staging): void => {
      if (!controller.signal.aborted) setState({ picked, ...staging })
    }
    const ids: string[] = []
    const settled = stagePicked(picked, controller.signal, ({ id }, all) =>
      show({ progress: { done: ids.push(id), all } }),
    ).then(
      (staged) => show({ staged }),
      (error: unknown) => show({ problem: toProblem(error) }),
    )
    return () => {
      controller.abort()
      // A copy that cannot be discarded goes when the folder closes.
      settled.then(() => Promise.all(ids.map((id) => call('import.discard', { id })))).catch(() => null)
    }
  }, [picked])
  return state.picked === picked ? state : {}
}
