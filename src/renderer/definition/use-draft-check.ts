import type { DraftCheck, TableEdit } from '@shared/contract/definition'
import { keepPreviousData } from '@tanstack/react-query'
import { useEffect, useState } from 'react'
import { useRequest } from '../api/use-request'

const PAUSE_MS = 300

interface Checking {
  /** The latest answer, which is about an earlier draft until `isCurrent`. */
  check: DraftCheck | undefined
  error: Error | null
  isCurrent: boolean
}

/** Checks a draft at each pause in typing. `edit` must keep its identity while it is unchanged. */
export function useDraftCheck(edit: TableEdit, enabled: boolean): Checking {
  const [settled, setSettled] = useState(edit)
  useEffect(() => {
    const timer = setTimeout(() => setSettled(edit), PAUSE_MS)
    return () => clearTimeout(timer)
  }, [edit])
  const { data, error, isFetching } = useRequest('definition.check', settled, {
    enabled: enabled && settled === edit,
    gcTime: 0,
    placeholderData: keepPreviousData,
  })
  const isCurrent = settled === edit && !isFetching
  return { check: enabled ? data : undefined, error: enabled && isCurrent ? error : null, isCurrent }
}
