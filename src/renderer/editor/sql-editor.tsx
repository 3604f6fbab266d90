import { ifNotIn } from '@codemirror/autocomplete'
import type { Extension } from '@codemirror/state'
import type { Column } from '@shared/columns'
import type { RequestInput, RequestName, RequestResult } from '@shared/contract'
import { type QueryClient, useQueryClient } from '@tanstack/react-query'
import { type ReactNode, useMemo } from 'react'
import { call } from '../api/call'
import { CodeEditor, type EditorProps } from './code-editor'
import { completeSql, type SqlCatalog } from './sql-completion'
import { duckdbDialect } from './sql-dialect'

/** Edits DuckDB's SQL, and completes the open folder's tables and columns. */
export function SqlEditor(props: EditorProps): ReactNode {
  const client = useQueryClient()
  const language = useMemo(() => sqlLanguage(client), [client])
  return <CodeEditor {...props} language={language} />
}

export function sqlLanguage(client: QueryClient, inScope?: Column[]): Extension {
  const read = <Name extends RequestName>(
    name: Name,
    input: RequestInput<Name>,
  ): Promise<RequestResult<Name>> =>
    client.fetchQuery({ queryKey: [name, input], queryFn: ({ signal }) => call(name, input, signal) })

  // What cannot be read is not offered. Running the query tells why.
  const catalog: SqlCatalog = {
    tables: () =>
      read('tables.list', {}).then(
        (tables) => tables.map(({ name }) => name),
        () => [],
      ),
    columns: (name) =>
      read('tables.detail', { name }).then(
        ({ columns }) => columns,
        () => [],
      ),
    inScope,
    words: () => read('sql.words', {}),
  }
  const autocomplete = ifNotIn(['String', 'LineComment', 'BlockComment'], (context) =>
    completeSql(catalog, context),
  )
  return [duckdbDialect, duckdbDialect.language.data.of({ autocomplete })]
}
