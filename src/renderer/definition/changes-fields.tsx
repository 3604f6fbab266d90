import type { ChangesDraft } from '@shared/contract/definition'
import type { Problem } from '@shared/errors'
import type { ReactNode } from 'react'
import { KeyPicker } from '../save-table/key-picker'
import { ProblemView } from '../ui/problem-view'
import { Section } from '../ui/section'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'
import { choices, useColumnNames, useReadableTables } from './use-readable-tables'

const outcomes = [
  { value: 'latest', label: 'The latest row of each key' },
  { value: 'history', label: 'The history of each key' },
] as const

interface Props {
  table: string
  changes: ChangesDraft
  fault: Problem | undefined
  onChange: (changes: ChangesDraft) => void
}

export function ChangesFields({ table, changes, fault, onChange }: Props): ReactNode {
  const { from, keys, order_by: orderBy, delete_when: deletes, history } = changes
  const tables = useReadableTables().filter((name) => name !== table)
  const columns = useColumnNames(from)
  const change = (part: Partial<ChangesDraft>): void => onChange({ ...changes, ...part })
  return (
    <Section title="Change feed">
      <div className="grid max-w-2xl grid-cols-2 gap-3">
        <Select
          label="Events from"
          hint="Each row is an insert, an update or a delete. They may come in any order."
          value={from}
          options={choices('Choose a table', tables, from)}
          onChange={(chosen) => change({ from: chosen, keys: [], order_by: '' })}
        />
        <Select
          label="Keep"
          hint={
            history ? 'One row for each period, with valid_from and valid_to.' : 'A deleted key has no row.'
          }
          value={history ? 'history' : 'latest'}
          options={outcomes}
          onChange={(chosen) => change({ history: chosen === 'history' })}
        />
        {from && columns?.length === 0 && (
          <p className="col-span-full text-warning">
            {from} is not built yet. Run its pipeline to choose its columns.
          </p>
        )}
        {from && (
          <>
            <KeyPicker
              hint="Choose the columns that say which thing an event is about."
              columns={[...new Set([...(columns ?? []), ...keys])].map((name) => ({ name }))}
              keys={keys}
              onChange={(chosen) => change({ keys: chosen })}
            />
            <Select
              label="Order by"
              hint="The later of two events has the higher value."
              value={orderBy}
              options={choices(
                'Choose a column',
                columns?.filter((name) => !keys.includes(name)) ?? [],
                orderBy,
              )}
              onChange={(chosen) => change({ order_by: chosen })}
            />
            <TextField
              label="Delete when"
              hint="A condition in SQL. Leave it empty if nothing is deleted."
              placeholder="op = 'D'"
              value={deletes}
              onChange={(text) => change({ delete_when: text })}
            />
          </>
        )}
      </div>
      {fault && <ProblemView problem={fault} className="mt-2" />}
    </Section>
  )
}
