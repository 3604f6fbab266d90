import type { NamedQuery } from '@shared/contract/queries'
import type { SqlTab } from '@shared/contract/remembered'
import { fromProblem } from '@shared/errors'
import { useEffect, useEffectEvent, useState } from 'react'
import { useRemembered } from '../api/use-remembered'
import { toastError } from '../ui/toast-store'

const FIRST_TAB: SqlTab = { id: 1, sql: '' }

export interface SqlTabs {
  tabs: SqlTab[]
  current: SqlTab
  select: (id: number) => void
  add: () => void
  /** Shows a named query, and does not run it. */
  open: (query: NamedQuery) => void
  change: (id: number, part: Partial<SqlTab>) => void
  close: (id: number) => void
}

export const titleOf = ({ id, saved }: SqlTab): string => saved?.name ?? `Query ${id}`

/** Whether closing the tab would lose text. */
export const isEdited = ({ sql, saved }: SqlTab): boolean => sql.trim() !== (saved?.sql ?? '').trim()

/** The SQL screen's tabs, of which there is always one. Their text is remembered between starts. */
export function useSqlTabs(): SqlTabs {
  const { remembered, remember } = useRemembered()
  const [tabs, setTabs] = useState(remembered.sqlTabs.length > 0 ? remembered.sqlTabs : [FIRST_TAB])
  const [chosen, select] = useState<number>()
  const current = tabs.find(({ id }) => id === chosen) ?? tabs[0] ?? FIRST_TAB

  // One write at a time, each of the latest text, keeps up with typing.
  const [stored, setStored] = useState(tabs)
  const store = useEffectEvent(() => remember(() => ({ sqlTabs: tabs })).then(() => setStored(tabs)))
  const isBehind = stored !== tabs
  useEffect(() => {
    if (isBehind) void store()
  }, [isBehind, stored])

  const change = (id: number, part: Partial<SqlTab>): void =>
    setTabs((all) => all.map((tab) => (tab.id === id ? { ...tab, ...part } : tab)))

  function add(content: Omit<SqlTab, 'id'>): void {
    const id = Math.max(...tabs.map((tab) => tab.id)) + 1
    setTabs([...tabs, { id, ...content }])
    select(id)
  }

  function open({ name, content }: NamedQuery): void {
    if ('error' in content) return toastError(fromProblem(content.error))
    const fresh = { sql: content.sql, saved: { name, sql: content.sql } }
    const isBlank = !current.saved && !isEdited(current)
    const tab = tabs.find(({ saved }) => saved?.name === name) ?? (isBlank ? current : undefined)
    if (!tab) return add(fresh)
    if (!isEdited(tab)) change(tab.id, fresh)
    select(tab.id)
  }

  function close(id: number): void {
    const index = tabs.findIndex((tab) => tab.id === id)
    const others = tabs.toSpliced(index, 1)
    setTabs(others.length > 0 ? others : [FIRST_TAB])
    if (id === current.id) select((others[index] ?? others.at(-1))?.id)
  }

  return { tabs, current, select, add: () => add({ sql: '' }), open, change, close }
}
