import type { StagedFile } from '@shared/contract/import'
import { type Problem, toProblem } from '@shared/errors'
import { useEffect, useState } from 'react'
import { call } from '../api/call'
import { stageFile } from './stage-file'

interface Staging {
  staged?: StagedFile
  problem?: Problem
}

/** Keeps a copy of the file staged for as long as the component shows it. */
export function useStagedFile(file: File | null): Staging {
  const [state, setState] = useState<Staging & { file?: File }>({})
  useEffect(() => {
    if (!file) return
    const controller = new AbortController()
    const staging = stageFile(file, controller.signal)
    staging.then(
      (staged) => controller.signal.aborted || setState({ file, staged }),
      (error: unknown) => controller.signal.aborted || setState({ file, problem: toProblem(error) }),
    )
    return () => {
      controller.abort()
      // A copy that cannot be discarded goes when the folder closes.
      staging.then(({ id }) => call('import.discard', { id })).catch(() => null)
    }
  }, [file])
  return state.file === file ? state : {}
}
