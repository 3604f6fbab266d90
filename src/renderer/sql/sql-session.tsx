import type { QueryResult } from '@shared/contract/sql'
import { type Problem, toProblem } from '@shared/errors'
import { createContext, type ReactNode, use, useEffect, useRef, useState } from 'react'
import { call } from '../api/call'

export type QueryState =
  | { status: 'idle' }
  | { status: 'cancelled' }
  | { status: 'running'; id: string }
  | { status: 'failed'; problem: Problem; draft: string }
  | { status: 'done'; result: QueryResult; sql: string }

interface SqlSession {
  draft: string
  setDraft: (draft: string) => void
  query: QueryState
  /** Runs the draft, or a part of it, in place of any query that is running. */
  run: (part?: { from: number; to: number }) => void
  cancel: () => void
}

const SessionContext = createContext<SqlSession | null>(null)

/** Holds the draft and its result for as long as the folder is open, so that a look at a table loses neither. */
export function SqlSessionProvider({ children }: { children: ReactNode }): ReactNode {
  const [draft, setDraft] = useState('')
  const [query, setQuery] = useState<QueryState>({ status: 'idle' })
  const running = useRef<AbortController>(null)
  useEffect(() => () => running.current?.abort(), [])

  function run(part?: { from: number; to: number }): void {
    const { from, to } = part && part.from < part.to ? part : { from: 0, to: draft.length }
    // Blanks stand for what comes before, so that an error's line and column are the editor's.
    const sql = draft.slice(0, from).replace(/[^\n]/gu, ' ') + draft.slice(from, to)
    if (!sql.trim()) return
    running.current?.abort()
    const [id, stop] = [crypto.randomUUID(), new AbortController()]
    running.current = stop
    setQuery({ status: 'running', id })
    const settle = (next: QueryState): void =>
      setQuery((now) => (now.status === 'running' && now.id === id ? next : now))
    call('sql.run', { id, sql }, stop.signal).then(
      (result) => settle({ status: 'done', result, sql: sql.trim() }),
      (error: unknown) =>
        settle(
          stop.signal.aborted
            ? { status: 'cancelled' }
            : { status: 'failed', problem: toProblem(error), draft },
        ),
    )
  }

  const cancel = (): void => running.current?.abort()
  return <SessionContext value={{ draft, setDraft, query, run, cancel }}>{children}</SessionContext>
}

export function useSqlSession(): SqlSession {
  const session = use(SessionContext)
  if (!session) throw new Error('useSqlSession needs a <SqlSessionProvider> above it.')
  return session
}
