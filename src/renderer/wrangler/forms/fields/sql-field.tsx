import { EditorView } from '@codemirror/view'
import type { Column } from '@shared/columns'
import { useQueryClient } from '@tanstack/react-query'
import { type ReactNode, useMemo } from 'react'
import { CodeEditor, type EditorProps } from '../../../editor/code-editor'
import { sqlLanguage } from '../../../editor/sql-editor'

const narrow = [
  EditorView.lineWrapping,
  EditorView.theme({ '.cm-scroller .cm-gutters': { display: 'none !important' } }),
]

interface Props extends EditorProps {
  /** Offered as completions. */
  columns: Column[]
  hint: string
}

export function SqlField({ columns, hint, ...editor }: Props): ReactNode {
  const client = useQueryClient()
  // A new language restarts the editor, so an equal list of columns must not make one.
  const inScope = JSON.stringify(columns)
  const language = useMemo(
    () => [sqlLanguage(client, JSON.parse(inScope) as Column[]), narrow],
    [client, inScope],
  )
  return (
    <div className="flex flex-col gap-1 text-xs">
      <span className="font-medium">{editor.label}</span>
      <div className="h-28 overflow-hidden rounded-md border border-border-strong -outline-offset-1 outline-accent focus-within:outline-2">
        <CodeEditor {...editor} language={language} />
      </div>
      <p className="text-muted">{hint}</p>
    </div>
  )
}
