import type { ExpectationAction } from '@shared/pipeline/table-schema'
import { plural } from '@shared/plural'
import clsx from 'clsx'
import { type ComponentProps, type ReactNode, useState } from 'react'
import { useRequest } from '../api/use-request'
import { DataGrid } from '../grid/data-grid'
import { Dialog } from '../ui/dialog'
import { formatCount } from '../ui/format'
import { Select } from '../ui/select'
import { brokenExpectations, type StepOfRun } from './broken'

const outcomes: Record<ExpectationAction, string> = {
  warn: 'kept with a warning',
  drop: 'dropped',
  fail: 'failed the step',
}

/** Opens the rows that broke a step's expectations. */
export function ViolationsButton({
  runId,
  step,
  className,
  ...rest
}: StepOfRun & ComponentProps<'button'>): ReactNode {
  const [isOpen, setIsOpen] = useState(false)
  return (
    <>
      <button
        type="button"
        aria-haspopup="dialog"
        className={clsx('cursor-pointer rounded text-warning', className)}
        onClick={() => setIsOpen(true)}
        {...rest}
      />
      {isOpen && <ViolationsDialog runId={runId} step={step} onClose={() => setIsOpen(false)} />}
    </>
  )
}

function ViolationsDialog({ runId, step, onClose }: StepOfRun & { onClose: () => void }): ReactNode {
  const broken = brokenExpectations(step)
  const [expectation, setExpectation] = useState(broken[0]?.name ?? '')
  const dataset = { kind: 'violations', runId, table: step.table, expectation } as const
  const kept = useRequest('grid.summary', { dataset, filters: [] }).data?.totalRows ?? Infinity
  const failed = broken.find(({ name }) => name === expectation)
  return (
    <Dialog
      wide
      title={`Offending rows of ${step.table}`}
      description={`The rows that broke an expectation in run ${runId}.`}
      onClose={onClose}
    >
      <Select
        label="Expectation"
        hint={
          failed && !failed.isShortfall && kept < failed.failedRows
            ? `Only the first ${formatCount(kept)} were saved.`
            : undefined
        }
        value={expectation}
        options={broken.map(({ name, action, failedRows, isShortfall }) => ({
          value: name,
          label: `${name}: ${plural(failedRows, 'row')} ${isShortfall ? 'too few' : outcomes[action]}`,
        }))}
        onChange={setExpectation}
      />
      <div className="mt-3 h-[48vh] overflow-hidden rounded-md border">
        <DataGrid dataset={dataset} />
      </div>
    </Dialog>
  )
}
