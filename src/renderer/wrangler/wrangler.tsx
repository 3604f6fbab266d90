import { type Column, lineageAmong } from '@shared/columns'
import type { RecipeDescription, SavedRecipe } from '@shared/contract/wrangler'
import type { StepOp } from '@shared/wrangler/step-schema'
import { keepPreviousData } from '@tanstack/react-query'
import { type ReactNode, useReducer, useState } from 'react'
import { useRemembered } from '../api/use-remembered'
import { useRequest } from '../api/use-request'
import { useUnsaved } from '../app/use-unsaved'
import { Button } from '../ui/button'
import { Loaded } from '../ui/loaded'
import { DraftPanel } from './draft-panel'
import { filterStep } from './filter-step'
import { operations } from './forms'
import { freeName } from './forms/drafts'
import { CheckField } from './forms/fields/check-field'
import { OperationList } from './operation-list'
import { SaveSqlDialog, SaveStepsDialog } from './save-dialogs'
import { applyAction, type Session, startSession } from './session'
import { SqlPanel } from './sql-panel'
import { StatusBar } from './status-bar'
import { StepList } from './step-list'
import { isSamePlace, useStoredSteps } from './unsaved-steps'
import { useStepPreview } from './use-step-preview'
import { WranglerGrid } from './wrangler-grid'
import { WranglerHeader } from './wrangler-header'

interface Props {
  from: string
  /** Proposed for a new table, in place of the pipeline that writes `from`. */
  pipeline?: string
  /** The table whose steps are reopened. */
  saved?: SavedRecipe
  /** Shown under the header. */
  notice?: ReactNode
}

export function Wrangler({ from, pipeline, saved, notice }: Props): ReactNode {
  const place = {
    from,
    saved: saved && { pipeline: saved.pipeline, name: saved.name, revision: saved.revision },
  }
  const [restored] = useState(
    useRemembered().remembered.unsavedSteps.find((other) => isSamePlace(other, place)),
  )
  const [session, dispatch] = useReducer(applyAction, saved?.steps ?? [], (opened) =>
    startSession(opened, restored?.steps),
  )
  const [showsLineage, setShowsLineage] = useState<true>()
  const [selected, setSelected] = useState<string>()
  const [wantsAffected, setWantsAffected] = useState<true>()
  const [saving, setSaving] = useState<'steps' | 'sql' | null>(null)
  const { entries, shown, draft } = session
  const steps = entries.map(({ step }) => step)
  const recipe = { from, steps }
  const isChanged = JSON.stringify(steps) !== JSON.stringify(saved?.steps ?? [])
  const isUnsaved = Boolean(draft?.isTouched) || isChanged
  const { isStored, forget } = useStoredSteps({ ...place, steps }, isChanged)
  const release = useUnsaved(isUnsaved, 'Your changes to the steps', {
    isStored: isStored && !draft?.isTouched,
    onDiscard: forget,
  })

  const description = useRequest('wrangler.describe', recipe, { placeholderData: keepPreviousData })
  const states = description.isPlaceholderData ? undefined : description.data?.steps
  const broken = states?.findIndex(({ status }) => status === 'broken') ?? -1
  const position = draft?.index ?? shown
  const before = { from, steps: steps.slice(0, position) }
  const working = broken < 0 ? before : { from, steps: before.steps.slice(0, broken) }
  const columns = columnsAfter(description.data, position)
  const preview = useStepPreview(before, draft?.step)
  const view = { recipe: preview.shown?.after ?? working, preview: preview.shown?.preview }
  // A new or removed column affects every row.
  const canNarrow = view.preview?.columns.every(({ change }) => !change) ?? false
  const drafted = useRequest('wrangler.describe', preview.shown?.after ?? recipe)
  const obstacle = obstacleToSaving(session, broken)
  const tables = useRequest('tables.list', {}).data ?? []
  const home = pipeline ?? tables.find(({ name }) => name === from)?.pipeline
  const dialog = {
    recipe,
    saved,
    initial: {
      name: freeName(`${from}_clean`, tables),
      layer: 'silver' as const,
      ...(home && { pipeline: home }),
    },
    columns: columnsAfter(description.data, steps.length),
    onSaved() {
      forget()
      release()
    },
    onClose: () => setSaving(null),
  }

  function start(op: StepOp, name = selected): void {
    const column = columns.some((candidate) => candidate.name === name) ? name : null
    dispatch({ type: 'start', step: operations[op].initial(columns, column) })
  }

  // An operation that was chosen before the columns were known begins again with them.
  const [hadColumns, setHadColumns] = useState(false)
  if (!hadColumns && columns.length > 0) {
    setHadColumns(true)
    if (draft?.isNew && !draft.isTouched) start(draft.step.op)
  }

  function select({ name }: Column): void {
    setSelected(name)
    if (draft?.isNew && !draft.isTouched && columns.some((column) => column.name === name))
      start(draft.step.op, name)
  }

  return (
    <>
      <WranglerHeader
        table={saved?.name ?? from}
        editing={{ session, isUnsaved, obstacle, dispatch, onSave: () => setSaving('steps') }}
      />
      {notice}
      {restored && session.past.length === 1 && session.future.length === 0 && (
        <div className="flex items-center gap-3 border-b bg-accent-soft px-4 py-1.5">
          <p className="flex-1">
            These are the steps that you left unsaved.
            {restored.saved?.revision !== saved?.revision && ' The saved ones have changed since.'}
          </p>
          <Button onClick={() => dispatch({ type: 'undo' })}>Discard them</Button>
        </div>
      )}
      <div className="flex min-h-0 flex-1">
        <div className="flex w-80 shrink-0 flex-col border-r">
          {draft ? (
            <DraftPanel key={draft.id} {...{ draft, before, columns, preview, dispatch }} />
          ) : (
            <OperationList
              autoFocus={document.activeElement?.closest('fieldset') === null}
              onChoose={start}
            />
          )}
          <StepList {...{ from, session, states, dispatch }} />
        </div>
        <div className="flex min-w-0 flex-1 flex-col">
          <Loaded query={description}>
            {({ sql }) => (
              <>
                <StatusBar
                  {...view}
                  isLoading={preview.isLoading}
                  note={whereInSteps(working.steps.length, steps.length, broken)}
                >
                  <div className="ml-auto flex shrink-0 gap-4 text-xs">
                    {canNarrow && (
                      <CheckField
                        label="Only affected rows"
                        checked={wantsAffected}
                        onChange={setWantsAffected}
                      />
                    )}
                    {lineageAmong(columns).length > 0 && (
                      <CheckField label="Lineage" checked={showsLineage} onChange={setShowsLineage} />
                    )}
                  </div>
                </StatusBar>
                <WranglerGrid
                  {...view}
                  onlyAffected={canNarrow && Boolean(wantsAffected)}
                  showsLineage={Boolean(showsLineage)}
                  selected={selected}
                  onSelect={select}
                  onFilter={(column, filters) => {
                    if (!draft) dispatch({ type: 'start', step: filterStep(column, filters) })
                  }}
                />
                <SqlPanel
                  sql={drafted.data?.sql ?? sql}
                  onConvert={obstacle || !states ? undefined : () => setSaving('sql')}
                />
                {saving === 'sql' && <SaveSqlDialog {...dialog} sql={sql} />}
              </>
            )}
          </Loaded>
        </div>
      </div>
      {saving === 'steps' && <SaveStepsDialog {...dialog} />}
    </>
  )
}

function columnsAfter(description: RecipeDescription | undefined, count: number): Column[] {
  return description?.steps.slice(0, count).at(-1)?.columns ?? description?.input ?? []
}

function obstacleToSaving({ draft, entries }: Session, broken: number): string | null {
  if (draft) return 'Apply or cancel the open step first.'
  if (broken >= 0) return `Mend step ${broken + 1}, or switch it off.`
  return entries.length === 0 ? 'Add a step first.' : null
}

function whereInSteps(shown: number, all: number, broken: number): string | null {
  if (shown === broken) return `Before step ${broken + 1}, which is broken`
  if (shown === all) return null
  return shown === 0 ? 'Before the first step' : `After step ${shown} of ${all}`
}
