import type { Column } from '@shared/columns'
import type { TableSettings } from '@shared/contract/sql'
import { pipelineNameSchema, tableNameSchema } from '@shared/pipeline/names'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { useNavigate } from '../app/navigation'
import { useRunner } from '../runs/use-runner'
import { Dialog } from '../ui/dialog'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'
import { toast } from '../ui/toast-store'
import { KeyPicker } from './key-picker'
import { faultIn, layerOptions, writeModes, writeOptions } from './table-options'

interface Props {
  title?: string
  description?: string
  initial?: Partial<TableSettings>
  /** Offers to run the pipeline as soon as it is saved. */
  offersRun?: boolean
  /** The new table's columns, from which keys are chosen. */
  columns: Column[]
  /** Shown under the fields. */
  notice?: (table: TableSettings) => ReactNode
  /** Writes the definition. Its failure is shown in the form. */
  save: (table: TableSettings) => Promise<{ pipeline: string }>
  onClose: () => void
}

/** Asks where and how a new table is kept, then shows its pipeline. */
export function SaveTableDialog({
  title = 'Save as table',
  description = 'Adds the table to a pipeline, as plain text in this folder.',
  initial,
  offersRun = false,
  columns,
  notice,
  save,
  onClose,
}: Props): ReactNode {
  const { isRunning, run } = useRunner()
  const [wantsRun, setWantsRun] = useState(offersRun)
  const willRun = wantsRun && !isRunning
  const navigate = useNavigate()
  const [table, setTable] = useState<TableSettings>({
    name: '',
    pipeline: 'my-tables',
    layer: 'gold',
    write: 'overwrite',
    keys: [],
    ...initial,
  })
  const change = (part: Partial<TableSettings>): void => setTable({ ...table, ...part })
  // The steps may have dropped a column since it was made a key.
  const keys = table.keys.filter((key) => columns.some(({ name }) => name === key))
  const isMerge = table.write === 'merge'
  const nameFault = faultIn(tableNameSchema, table.name)
  const pipelineFault = faultIn(pipelineNameSchema, table.pipeline)
  const saving = useMutation({
    mutationFn: () => save({ ...table, keys: isMerge ? keys : [] }),
    onSuccess({ pipeline }) {
      if (willRun) run([pipeline])
      else toast(`Saved ${table.name}. Run the pipeline to build it.`)
      onClose()
      navigate({ screen: 'pipeline', name: pipeline })
    },
  })

  return (
    <Dialog
      title={title}
      description={description}
      onClose={onClose}
      submit={{
        label: 'Save',
        disabled: Boolean(nameFault ?? pipelineFault) || (isMerge && keys.length === 0),
        busy: saving.isPending,
        error: saving.error,
        onSubmit: () => saving.mutate(),
      }}
    >
      <div className="grid grid-cols-2 gap-x-3 gap-y-4">
        <TextField
          label="Table name"
          value={table.name}
          error={table.name ? nameFault : undefined}
          onChange={(name) => change({ name })}
        />
        <TextField
          label="Pipeline"
          hint="One that exists, or a new one."
          value={table.pipeline}
          error={pipelineFault}
          onChange={(pipeline) => change({ pipeline })}
        />
        <Select
          label="Layer"
          value={table.layer}
          options={layerOptions}
          onChange={(layer) => change({ layer })}
        />
        <Select
          label="Write mode"
          hint={writeModes[table.write].hint}
          value={table.write}
          options={writeOptions}
          onChange={(write) => change({ write })}
        />
        {isMerge && <KeyPicker columns={columns} keys={keys} onChange={(keys) => change({ keys })} />}
        {notice?.(table)}
        {offersRun && (
          <label className="col-span-full flex items-center gap-2">
            <input
              type="checkbox"
              checked={willRun}
              disabled={isRunning}
              onChange={({ target }) => setWantsRun(target.checked)}
            />
            Run the pipeline now
          </label>
        )}
      </div>
    </Dialog>
  )
}
