import type { Dashboard, Tile, TileKind } from '@shared/dashboard/dashboard-schema'
import { tableOf, tileSchema, titleOf } from '@shared/dashboard/dashboard-schema'
import { defaultTitle, tileRemarks } from '@shared/dashboard/tile-labels'
import clsx from 'clsx'
import { Table2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useRequest } from '../api/use-request'
import { TileContent } from '../dashboards/tile-content'
import { useTileData } from '../dashboards/use-tile-data'
import { TileFigure } from '../tiles/tile-figure'
import { TileFrame } from '../tiles/tile-frame'
import { Dialog } from '../ui/dialog'
import { EmptyState } from '../ui/empty-state'
import { Field } from '../ui/field'
import { Loaded } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'
import { type DataKind, finished, nextSuggestion, tablesByRelevance } from './tile-drafts'
import { TileFields } from './tile-fields'
import { tileLooks } from './tile-looks'

interface Props {
  kind: TileKind
  /** Absent for a new tile, which starts from a suggestion. */
  initial?: Tile
  dashboard: Dashboard
  timeZone: string
  lastTable?: string
  onSave: (tile: Tile) => void
  onClose: () => void
}

export function TileDialog(props: Props): ReactNode {
  const { kind } = props
  return kind === 'text' ? <TextDialog {...props} /> : <DataDialog {...props} kind={kind} />
}

function Frame({
  kind,
  initial,
  tile,
  onSave,
  onClose,
  children,
}: Props & { tile?: Tile; children: ReactNode }): ReactNode {
  const { noun, description } = tileLooks[kind]
  return (
    <Dialog
      widest={kind !== 'text'}
      title={`${initial ? 'Edit' : 'Add'} ${noun}`}
      description={description}
      submit={{ label: initial ? 'Save' : 'Add', disabled: !tile, onSubmit: () => tile && onSave(tile) }}
      onClose={onClose}
    >
      {children}
    </Dialog>
  )
}

function TextDialog(props: Props): ReactNode {
  const [title, setTitle] = useState(props.initial?.text?.title ?? '')
  const [body, setBody] = useState(props.initial?.text?.body ?? '')
  return (
    <Frame
      {...props}
      tile={title.trim() ? { text: { title: title.trim(), body: body.trim() || undefined } } : undefined}
    >
      <TextField label="Title" value={title} onChange={setTitle} />
      <Field label="Text" className="mt-3">
        {(control) => (
          <textarea
            {...control}
            className="control h-36! w-full py-1"
            value={body}
            onChange={({ target }) => setBody(target.value)}
          />
        )}
      </Field>
    </Frame>
  )
}

function DataDialog(props: Props & { kind: DataKind }): ReactNode {
  const { kind, initial, dashboard, timeZone, lastTable } = props
  const listed = useRequest('tables.list', {})
  const tables = tablesByRelevance(listed.data ?? [], useRequest('pipelines.list', {}).data ?? []).map(
    ({ name }) => name,
  )
  const [chosenTable, setTable] = useState(initial ? tableOf(initial) : lastTable)
  const table = chosenTable ?? tables[0]
  const suggestions = useRequest('tiles.suggest', { table: table ?? '' }, { enabled: table !== undefined })
  const [edited, setEdited] = useState(initial)
  const [title, setTitle] = useState(
    initial && titleOf(initial) !== defaultTitle(initial) ? titleOf(initial) : '',
  )

  const draft =
    edited && tableOf(edited) === table
      ? edited
      : suggestions.data && nextSuggestion(kind, suggestions.data, dashboard.tiles)
  const checked = draft && tileSchema.safeParse(finished(draft, title))

  return (
    <Frame {...props} tile={checked?.data}>
      <div className="-m-5 flex h-[min(31rem,60vh)]">
        {table === undefined ? (
          <Loaded query={listed}>
            {() => (
              <EmptyState icon={Table2} title="No tables yet">
                Import a file or run a pipeline, and then add this tile.
              </EmptyState>
            )}
          </Loaded>
        ) : (
          <>
            <div
              role="group"
              aria-label="Tile settings"
              className="flex w-72 shrink-0 flex-col gap-3 overflow-y-auto border-r p-4 pl-5 *:shrink-0"
            >
              <Select
                label="Table"
                value={table}
                options={[...new Set([...tables, table])].map((value) => ({ value, label: value }))}
                onChange={setTable}
              />
              {draft && suggestions.data && (
                <TileFields
                  tile={draft}
                  suggestions={suggestions.data}
                  dashboard={dashboard}
                  onChange={setEdited}
                >
                  <TextField
                    label="Title"
                    value={title}
                    placeholder={defaultTitle(draft)}
                    onChange={setTitle}
                  />
                </TileFields>
              )}
            </div>
            <div className="flex min-w-0 flex-1 items-center justify-center bg-sunken/50 p-4">
              <Loaded query={suggestions}>
                {() =>
                  draft && checked?.data ? (
                    <Preview tile={finished(draft, '')} title={titleOf(checked.data)} timeZone={timeZone} />
                  ) : (
                    <ProblemView
                      problem={{
                        message: checked?.error?.issues[0]?.message ?? 'These settings do not make a tile.',
                      }}
                    />
                  )
                }
              </Loaded>
            </div>
          </>
        )}
      </div>
    </Frame>
  )
}

/** Of all the table's rows, whatever the page's filters. */
function Preview({ tile, title, timeZone }: { tile: Tile; title: string; timeZone: string }): ReactNode {
  const answer = useTileData({ tile, timeZone, filters: [], times: [] })
  const { data, isFetching } = answer.result
  return (
    <div className={clsx('min-w-0', tile.kpi ? 'h-33 w-80' : 'size-full')}>
      <TileFrame
        title={title}
        isQuiet={Boolean(tile.kpi)}
        aria-busy={isFetching}
        remarks={data && tileRemarks(data.tile, data.data)}
      >
        <TileContent answer={answer}>
          {(shown, figures) => <TileFigure tile={shown} data={figures} />}
        </TileContent>
      </TileFrame>
    </div>
  )
}
