import { pipelineNameSchema } from '@shared/pipeline/names'
import { plural } from '@shared/plural'
import clsx from 'clsx'
import { type ReactNode, useState } from 'react'
import { useRequest } from '../api/use-request'
import { useAppState } from '../app/use-app-state'
import { faultIn } from '../save-table/table-options'
import { Dialog } from '../ui/dialog'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'
import { AdditionPane } from './addition-pane'
import { type Draft, draftForEachFile, draftId, firstDrafts } from './draft'
import { DraftList } from './draft-list'
import { NewTablePane } from './new-table-pane'
import { pipelinesFedBy, useSourceNames } from './sources'
import type { Staged } from './staging'
import { useDraftStates } from './use-draft-states'
import { useImport } from './use-import'

/** Settles what becomes of staged files: new tables in one pipeline, or more files for tables that exist. */
export function ImportDialog({ staged, onClose }: { staged: Staged; onClose: () => void }): ReactNode {
  const [drafts, setDrafts] = useState(() => firstDrafts(staged))
  const [chosenId, setChosenId] = useState<string>()
  const [typedPipeline, setPipeline] = useState<string>()
  const pipelines = useRequest('pipelines.list', {}).data ?? []
  const folder = useAppState().folder?.name ?? ''
  const states = useDraftStates(drafts)
  const importing = useImport(
    (done) => setDrafts((all) => all.filter((draft) => !done.includes(draft))),
    onClose,
  )

  const created = drafts.filter(({ destination }) => destination.kind === 'new')
  const extended = drafts.flatMap(({ destination }) => (destination.kind === 'add' ? destination.source : []))
  const fed = pipelinesFedBy(extended, pipelines)
  const isSeveral = drafts.length > 1
  const pipeline = typedPipeline ?? (isSeveral ? pipelineNameFor(folder) : (created[0]?.table ?? ''))
  const pipelineFault = created.length > 0 ? faultIn(pipelineNameSchema, pipeline) : undefined
  const isReady = states.every(({ status }) => status === 'ready' || status === 'warning')
  const shown =
    drafts.find((draft) => draftId(draft) === chosenId) ??
    drafts.find((_, index) => states[index]?.status === 'blocked') ??
    drafts[0]

  function replace(draft: Draft, next: Draft[]): void {
    setChosenId(draftId(draft))
    setDrafts(drafts.flatMap((other) => (other === draft ? next : other)))
  }

  const pipelineField = created.length > 0 && (
    <TextField
      label="Pipeline"
      className={isSeveral ? 'border-t px-2 pt-3' : 'w-56'}
      hint={
        !importing.isPending && pipelines.some(({ name }) => name.toLowerCase() === pipeline.toLowerCase())
          ? 'Added to the one that exists.'
          : undefined
      }
      value={pipeline}
      // A pipeline that follows its table's name would repeat the table's error.
      error={isSeveral || typedPipeline !== undefined ? pipelineFault : undefined}
      onChange={setPipeline}
    />
  )

  function pane(draft: Draft): ReactNode {
    const onChange = (changes: Partial<Draft>): void => replace(draft, [{ ...draft, ...changes }])
    const destinationField = <DestinationField draft={draft} canSkip={isSeveral} onChange={onChange} />
    if (draft.destination.kind === 'new')
      return (
        <NewTablePane
          draft={draft}
          before={destinationField}
          after={!isSeveral && pipelineField}
          onChange={onChange}
          onSplit={() => replace(draft, draftForEachFile(draft))}
        />
      )
    return (
      <div className="space-y-4">
        {destinationField}
        {draft.destination.kind === 'add' ? (
          <AdditionPane draft={draft} source={draft.destination.source} onChange={onChange} />
        ) : (
          <p className="text-muted wrap-anywhere">{draft.files.map(({ name }) => name).join(', ')}</p>
        )}
      </div>
    )
  }

  return (
    <Dialog
      wide
      widest={isSeveral}
      title={staged.files.length > 1 ? 'Import files' : 'Import file'}
      description={describeWork(created.length, fed)}
      submit={{
        label: created.length > 0 ? 'Import' : 'Add and run',
        onSubmit: () => importing.mutate({ drafts, pipeline, fed }),
        disabled: !isReady || Boolean(pipelineFault) || created.length + extended.length === 0,
        busy: importing.isPending,
        error: importing.error,
      }}
      onClose={onClose}
    >
      <div className={clsx(isSeveral && '-m-5 flex h-[min(40rem,84vh-8rem)]')}>
        {isSeveral && shown && (
          <div className="flex w-52 shrink-0 flex-col justify-between gap-3 overflow-y-auto border-r p-3">
            <DraftList {...{ drafts, states, shown }} onShow={(draft) => setChosenId(draftId(draft))} />
            {pipelineField}
          </div>
        )}
        {drafts.map((draft) => (
          <div
            key={draftId(draft)}
            hidden={draft !== shown}
            className={clsx(isSeveral && 'min-w-0 flex-1 overflow-y-auto p-5')}
          >
            {pane(draft)}
          </div>
        ))}
      </div>
    </Dialog>
  )
}

/** Shows only where there is a choice. */
function DestinationField(props: {
  draft: Draft
  canSkip: boolean
  onChange: (changes: Partial<Draft>) => void
}): ReactNode {
  const { destination, alike } = props.draft
  const sources = [...new Set([...alike, ...useSourceNames()])]
  if (sources.length === 0 && !props.canSkip) return null
  // No table's name has a space.
  const adding = (source: string): { value: string; label: string } => ({
    value: `add ${source}`,
    label: `Add to ${source}`,
  })
  return (
    <Select
      label="Where to"
      className={destination.kind === 'new' ? 'w-44' : 'w-80'}
      hint={
        destination.kind === 'add' && alike.includes(destination.source)
          ? `The headers match those of ${destination.source}.`
          : undefined
      }
      value={destination.kind === 'add' ? adding(destination.source).value : destination.kind}
      options={[
        ...alike.map(adding),
        { value: 'new', label: 'A new table' },
        ...sources.slice(alike.length).map(adding),
        ...(props.canSkip ? [{ value: 'skip', label: 'Do not import' }] : []),
      ]}
      onChange={(value) =>
        props.onChange({
          destination:
            value === 'new' || value === 'skip'
              ? { kind: value }
              : { kind: 'add', source: value.slice('add '.length) },
          choices: {},
        })
      }
    />
  )
}

function describeWork(tables: number, fed: readonly string[]): string {
  const work = [
    'Tarn copies your files into this folder',
    ...(tables > 0 ? [`makes ${tables > 1 ? `${plural(tables, 'table')} in one pipeline` : 'a table'}`] : []),
    ...(fed.length > 0 ? [`runs ${fed.join(', ')}`] : []),
  ]
  return `${new Intl.ListFormat('en').format(work)}.`
}

function pipelineNameFor(folder: string): string {
  const name =
    folder
      .toLowerCase()
      .match(/[a-z0-9_]+/g)
      ?.join('-') ?? ''
  return faultIn(pipelineNameSchema, name) ? 'imported' : name
}
