import type { QueryDefinition } from '@shared/contract/definition'
import type { Problem } from '@shared/errors'
import { type ReactNode, useRef } from 'react'
import { useNavigate } from '../app/navigation'
import type { EditorHandle } from '../editor/code-editor'
import { SqlEditor } from '../editor/sql-editor'
import { Button } from '../ui/button'
import { ProblemView } from '../ui/problem-view'
import { Section } from '../ui/section'

interface Props {
  pipeline: string
  table: string
  definition: QueryDefinition | null
  sql: string
  fault: Problem | undefined
  onChange: (sql: string) => void
}

export function SqlField({ pipeline, table, definition, sql, fault, onChange }: Props): ReactNode {
  const navigate = useNavigate()
  const editor = useRef<EditorHandle>(null)
  // A fault with a file lies in that one, such as a view's.
  const own = fault?.file ? undefined : fault
  const { line, column } = own ?? {}
  return (
    <Section title="SQL">
      {definition?.hasSteps ? (
        <>
          <div className="mb-2 flex items-center justify-between gap-3">
            <p className="text-muted">This SQL comes from the table’s steps. Change those to change it.</p>
            <Button onClick={() => navigate({ screen: 'steps', pipeline, name: table })}>Edit steps</Button>
          </div>
          <pre
            tabIndex={0}
            className="max-h-56 overflow-y-auto rounded-lg border bg-sunken p-3 font-mono text-xs wrap-anywhere whitespace-pre-wrap"
          >
            {sql.trim()}
          </pre>
        </>
      ) : (
        <>
          <div className="h-52 min-h-24 resize-y overflow-hidden rounded-lg border">
            <SqlEditor
              ref={editor}
              label="Table SQL"
              placeholder="SELECT … FROM …"
              value={sql}
              problem={own}
              onChange={onChange}
            />
          </div>
          {definition && <p className="mt-1 font-mono text-xs text-muted">{definition.file}</p>}
        </>
      )}
      {fault && (
        <ProblemView problem={fault} className="mt-2">
          {line && !definition?.hasSteps && (
            <Button onClick={() => editor.current?.goTo(line, column)}>
              Go to line {line}
              {column && `, column ${column}`}
            </Button>
          )}
        </ProblemView>
      )}
    </Section>
  )
}
