import type { Example, Inference } from '@shared/contract/by-example'
import type { Recipe } from '@shared/wrangler/step-schema'
import { keepPreviousData } from '@tanstack/react-query'
import { useEffect, useState } from 'react'
import { useRequest } from '../../api/use-request'

const TYPING_PAUSE_MS = 200

interface Result {
  inference: Inference | undefined
  error: Error | null
  /** False while `inference` answers what was typed earlier. */
  isCurrent: boolean
}

export function useInference(context: Recipe, columns: string[], examples: Example[]): Result {
  const [asked, setAsked] = useState(examples)
  useEffect(() => {
    const timer = setTimeout(() => setAsked(examples), TYPING_PAUSE_MS)
    return () => clearTimeout(timer)
  }, [examples])
  const { data, error, isPlaceholderData } = useRequest(
    'byExample.infer',
    { dataset: { kind: 'wrangle', ...context }, columns, examples: asked },
    { placeholderData: keepPreviousData },
  )
  return { inference: data, error, isCurrent: asked === examples && !isPlaceholderData }
}
