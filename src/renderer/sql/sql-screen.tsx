import { ArrowRightLeft, Play, Table2 } from 'lucide-react'
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react'
import type { EditorHandle } from '../editor/code-editor'
import { SqlEditor } from '../editor/sql-editor'
import { Button } from '../ui/button'
import { ScreenHeader } from '../ui/screen-header'
import { shortcutLabel } from '../ui/shortcut-label'
import { HistoryButton } from './history-button'
import { NamedQueriesButton, SaveNamedQueryButton } from './named-queries'
import { QueryOutcome } from './query-outcome'
import { SaveQueryDialog } from './save-query-dialog'
import { SparkSqlDialog } from './spark-sql-dialog'
import { useSqlSession } from './sql-session'
import { TabStrip } from './tab-strip'

export function SqlScreen(): ReactNode {
  const { current, draft, setDraft, query, run } = useSqlSession()
  const editor = useRef<EditorHandle>(null)
  const [isSaving, setIsSaving] = useState(false)
  const [isConverting, setIsConverting] = useState(false)
  const runSelection = (): void => run(editor.current?.selection())
  // After an edit, the line and column may point at something else.
  const problem = query.status === 'failed' && query.draft === draft ? query.problem : undefined

  useEffect(() => editor.current?.focus(), [current.id])
  useRunKey(runSelection)

  function insert(sql: string): void {
    setDraft(sql)
    editor.current?.focus()
  }

  return (
    <>
      <ScreenHeader title="SQL" detail="DuckDB dialect · Read-only">
        <Button icon={ArrowRightLeft} onClick={() => setIsConverting(true)}>
          Convert Spark SQL
        </Button>
        <Button
          icon={Table2}
          disabled={query.status !== 'done'}
          title="Saves the query that gave the result below"
          onClick={() => setIsSaving(true)}
        >
          Save as table
        </Button>
        <Button
          variant="primary"
          icon={Play}
          disabled={!draft.trim()}
          title={`Runs the selection, or all of the text (${shortcutLabel('Enter')})`}
          onClick={runSelection}
        >
          Run
        </Button>
      </ScreenHeader>
      <TabStrip>
        <HistoryButton onPick={insert} />
        <NamedQueriesButton />
        <SaveNamedQueryButton />
      </TabStrip>
      <div className="h-[26vh] max-h-[65vh] min-h-16 shrink-0 resize-y overflow-hidden border-b">
        <SqlEditor
          key={current.id}
          ref={editor}
          label="SQL query"
          placeholder="SELECT * FROM …"
          value={draft}
          onChange={setDraft}
          problem={problem}
        />
      </div>
      <QueryOutcome
        key={current.id}
        onPick={insert}
        onGoTo={problem && ((line, column) => editor.current?.goTo(line, column))}
      />
      {isConverting && <SparkSqlDialog draft={draft} onUse={insert} onClose={() => setIsConverting(false)} />}
      {isSaving && query.status === 'done' && (
        <SaveQueryDialog sql={query.sql} columns={query.result.columns} onClose={() => setIsSaving(false)} />
      )}
    </>
  )
}

/** Takes Ctrl+Enter ahead of the editor, and of a browser's shortcut for Run all. */
function useRunKey(run: () => void): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return
    event.preventDefault()
    if (!(event.target as Element).closest('[role=dialog]')) run()
  })
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event)
    window.addEventListener('keydown', listener, true)
    return () => window.removeEventListener('keydown', listener, true)
  }, [])
}
