import type { QueryDefinition, TableDraft } from '@shared/contract/definition'
import { toProblem } from '@shared/errors'
import { useQueryClient } from '@tanstack/react-query'
import { type ReactNode, useMemo, useState } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { useNavigate } from '../app/navigation'
import { useUnsaved } from '../app/use-unsaved'
import { canCarry, ColumnChangesView } from '../column-changes/column-changes-view'
import { Button } from '../ui/button'
import { ProblemView } from '../ui/problem-view'
import { TextField } from '../ui/text-field'
import { toast } from '../ui/toast-store'
import { ChangesFields } from './changes-fields'
import { ExpectationFields } from './expectation-fields'
import { OutsideEdit } from './outside-edit'
import { PreviewRows } from './preview-rows'
import { RefreshRules } from './refresh-rules'
import { RemoveTableButton } from './remove-table-button'
import { SettingsFields } from './settings-fields'
import { SqlField } from './sql-field'
import { editingOf, isChanged, rebase } from './table-draft'
import { useDraftCheck } from './use-draft-check'

interface Props {
  pipeline: string
  /** The table as it is on disk now. Without one, the editor makes a new table. */
  saved?: { name: string; definition: QueryDefinition }
  /** Whether a new table follows a change feed. */
  isFeed?: boolean
}

export function TableEditor({ pipeline, saved, isFeed }: Props): ReactNode {
  const client = useQueryClient()
  const navigate = useNavigate()
  const onDisk = saved?.definition ?? null
  const [editing, setEditing] = useState(() => editingOf(onDisk, isFeed))
  const [newName, setNewName] = useState('')
  const { base, draft } = editing
  const table = saved?.name ?? newName
  const isUnsaved = isChanged(editing) || newName !== ''
  const edit = useMemo(
    () => ({ pipeline, table, draft, revision: base?.revision ?? null, unedited: !isUnsaved }),
    [pipeline, table, draft, base, isUnsaved],
  )

  const isBehind = onDisk?.revision !== base?.revision
  if (isBehind && !isUnsaved) setEditing(editingOf(onDisk))
  const release = useUnsaved(isUnsaved, saved ? `Your changes to ${table}` : 'The new table')

  const { changes } = draft
  const hasRows = changes
    ? changes.keys.length > 0 && changes.order_by !== ''
    : saved !== undefined || draft.sql.trim() !== ''
  const isFilledIn = table !== '' && hasRows
  const prompt = `Name the table and ${changes ? 'choose its events' : 'write its SELECT'}.`
  const { check, error, isCurrent } = useDraftCheck(edit, isFilledIn && !isBehind)
  // The columns stay listed while a fault keeps the SQL from being bound.
  const [columns, setColumns] = useState(check?.columns ?? [])
  if (check?.columns && check.columns !== columns) setColumns(check.columns)
  const isCompared =
    saved !== undefined && isUnsaved && isCurrent && !isBehind && check?.fault?.part !== 'sql'
  const changed = useRequest('definition.columnChanges', edit, { enabled: isCompared, gcTime: 0 })
  const [wantsCarry, setWantsCarry] = useState(true)
  const carry = wantsCarry && canCarry(changed.data)
  // The table's own keys and expectations are among what is carried, and the save checks them again.
  const fault = carry ? undefined : (check?.fault ?? undefined)
  const isComparing = saved !== undefined && (!isCurrent || changed.isLoading)
  const isReady = isFilledIn && !isBehind && !(isCurrent && fault)
  const [previewed, setPreviewed] = useState<typeof edit | null>(null)
  const preview = useRequest('definition.preview', previewed ?? { ...edit, table: '' }, {
    enabled: previewed === edit,
    gcTime: 0,
  })
  const save = useAction('definition.save', { inlineError: true })
  const failure = save.error ?? error ?? changed.error

  function change(part: Partial<TableDraft>): void {
    setEditing((now) => ({ ...now, draft: { ...now.draft, ...part } }))
    if (save.isError) save.reset()
  }

  function replace(next: typeof editing): void {
    setEditing(next)
    save.reset()
  }

  function submit(): void {
    save.mutate(
      { ...edit, carry },
      {
        onSuccess(definition) {
          toast(`Saved ${table}. Run the pipeline to ${saved ? 'apply it' : 'build it'}.`)
          if (!saved) {
            release()
            return navigate({ screen: 'pipeline', name: pipeline })
          }
          if (definition?.kind !== 'table') return
          client.setQueryData(['definition.read', { pipeline, table }], definition)
          // Whatever was typed during the save stays a draft.
          setEditing((now) => (now.draft === draft ? editingOf(definition) : rebase(now, definition)))
        },
      },
    )
  }

  return (
    <div className="space-y-5">
      <div className="sticky -top-5 z-10 -mx-5 -mt-5 space-y-2 border-b bg-surface px-5 py-2">
        <div className="flex items-center gap-2">
          <p role="status" aria-label="Draft" className="min-w-0 flex-1 text-muted">
            {isUnsaved ? 'Unsaved changes' : saved ? 'Saved' : prompt}
            {check?.unchecked && <span className="text-warning"> · Not checked: {check.unchecked}</span>}
            {fault && <span className="text-danger"> · Has an error</span>}
          </p>
          {saved && !isUnsaved && <RemoveTableButton pipeline={pipeline} table={table} />}
          {saved && isUnsaved && (
            <Button variant="ghost" onClick={() => replace(editingOf(onDisk))}>
              Discard changes
            </Button>
          )}
          {preview.isFetching ? (
            <Button onClick={() => setPreviewed(null)}>Cancel preview</Button>
          ) : (
            <Button
              disabled={!isReady || Boolean(check?.unchecked)}
              onClick={() => (previewed === edit ? void preview.refetch() : setPreviewed(edit))}
            >
              Preview
            </Button>
          )}
          <Button
            variant="primary"
            disabled={!isUnsaved || !isReady || isComparing}
            busy={save.isPending}
            onClick={submit}
          >
            Save
          </Button>
        </div>
        {onDisk && isBehind && !save.isPending && (
          <OutsideEdit
            definition={onDisk}
            onKeep={() => replace(rebase(editing, onDisk))}
            onTake={() => replace(editingOf(onDisk))}
          />
        )}
        {failure && !isBehind && !fault && <ProblemView problem={toProblem(failure)} />}
      </div>
      {!saved && (
        <TextField
          autoFocus
          label="Table name"
          className="max-w-80"
          value={newName}
          error={fault?.part === 'name' ? `${fault.message} ${fault.hint ?? ''}` : undefined}
          onChange={setNewName}
        />
      )}
      {changes && (
        <ChangesFields
          table={table}
          changes={changes}
          fault={fault?.part === 'changes' || fault?.part === 'sql' ? fault : undefined}
          onChange={(next) => change({ changes: next })}
        />
      )}
      {(!changes || base?.spec.steps) && (
        <SqlField
          pipeline={pipeline}
          table={table}
          definition={base}
          sql={draft.sql}
          fault={fault?.part === 'sql' ? fault : undefined}
          onChange={(sql) => change({ sql })}
        />
      )}
      {changed.data && (
        <ColumnChangesView changes={changed.data} carries={wantsCarry} onCarries={setWantsCarry} />
      )}
      {check?.refresh && <RefreshRules {...check.refresh} />}
      <SettingsFields
        draft={draft}
        spec={base?.spec}
        columns={columns}
        fault={fault?.part === 'settings' ? fault : undefined}
        onChange={change}
      />
      <ExpectationFields
        expectations={draft.expectations}
        inputs={check?.inputs ?? []}
        columns={columns.map(({ name }) => name)}
        fault={fault}
        results={previewed === edit ? preview.data?.expectations : undefined}
        onChange={(expectations) => change({ expectations })}
      />
      {previewed && <PreviewRows query={preview} isCurrent={previewed === edit} />}
    </div>
  )
}
