import type { SqlTab } from '@shared/contract/remembered'
import type { QueryResult } from '@shared/contract/sql'
import { type Problem, toProblem } from '@shared/errors'
import { createContext, type ReactNode, use, useEffect, useState } from 'react'
import { call } from '../api/call'
import { type SqlTabs, useSqlTabs } from './use-sql-tabs'

export type QueryState =
  | { status: 'idle' }
  | { status: 'cancelled' }
  | { status: 'running'; id: string }
  | { status: 'failed'; problem: Problem; draft: string }
  | { status: 'done'; result: QueryResult; sql: string }

/** `draft`, `query`, `run` and `cancel` are those of the current tab. */
interface SqlSession extends SqlTabs {
  draft: string
  setDraft: (draft: string) => void
  query: QueryState
  /** Runs the draft, or a part of it, in place of any query that the tab is running. */
  run: (part?: { from: number; to: number }) => void
  cancel: () => void
}

const IDLE: QueryState = { status: 'idle' }
const SessionContext = createContext<SqlSession | null>(null)

/** Holds the tabs and their results for as long as the folder is open, so that a look at a table loses neither. */
export function SqlSessionProvider({ children }: { children: ReactNode }): ReactNode {
  const tabs = useSqlTabs()
  const { id: tab, sql: draft } = tabs.current
  const [queries, setQueries] = useState<Record<SqlTab['id'], QueryState>>({})
  const [running] = useState(new Map<SqlTab['id'], AbortController>())
  useEffect(() => () => running.forEach((stop) => stop.abort()), [running])

  function run(part?: { from: number; to: number }): void {
    const { from, to } = part && part.from < part.to ? part : { from: 0, to: draft.length }
    // Blanks stand for what comes before, so that an error's line and column are the editor's.
    const sql = draft.slice(0, from).replace(/[^\n]/gu, ' ') + draft.slice(from, to)
    if (!sql.trim()) return
    running.get(tab)?.abort()
    const [id, stop] = [crypto.randomUUID(), new AbortController()]
    running.set(tab, stop)
    setQueries((all) => ({ ...all, [tab]: { status: 'running', id } }))
    const settle = (next: QueryState): void =>
      setQueries((all) => {
        const now = all[tab]
        return now?.status === 'running' && now.id === id ? { ...all, [tab]: next } : all
      })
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

  function close(id: SqlTab['id']): void {
    running.get(id)?.abort()
    setQueries((all) => ({ ...all, [id]: IDLE }))
    tabs.close(id)
  }

  const session: SqlSession = {
    ...tabs,
    close,
    draft,
    setDraft: (sql) => tabs.change(tab, { sql }),
    query: queries[tab] ?? IDLE,
    run,
    cancel: () => running.get(tab)?.abort(),
  }
  return <SessionContext value={session}>{children}</SessionContext>
}

export function useSqlSession(): SqlSession {
  const session = use(SessionContext)
  if (!session) throw new Error('useSqlSession needs a <SqlSessionProvider> above it.')
  return session
}
