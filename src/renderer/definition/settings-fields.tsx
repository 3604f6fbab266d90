import type { Column } from '@shared/columns'
import type { TableDraft } from '@shared/contract/definition'
import type { Problem } from '@shared/errors'
import type { TableSpec } from '@shared/pipeline/table-schema'
import type { ReactNode } from 'react'
import { KeyPicker } from '../save-table/key-picker'
import { layerOptions, writeModes, writeOptions } from '../save-table/table-options'
import { ProblemView } from '../ui/problem-view'
import { Section } from '../ui/section'
import { Select } from '../ui/select'
import { Facts } from './facts'

interface Props {
  draft: TableDraft
  spec: TableSpec | undefined
  columns: Column[]
  fault: Problem | undefined
  onChange: (part: Partial<TableDraft>) => void
}

export function SettingsFields({
  draft: { layer, write, keys },
  spec,
  columns,
  fault,
  onChange,
}: Props): ReactNode {
  // A key that is no longer a column stays listed, so that it can be cleared.
  const names = new Set([...columns.map(({ name }) => name), ...keys])
  const incremental = spec?.incremental
  return (
    <Section title="Settings">
      <div className="space-y-3">
        <div className="grid max-w-2xl grid-cols-[10rem_1fr] gap-3">
          <Select
            label="Layer"
            value={layer}
            options={layerOptions}
            onChange={(chosen) => onChange({ layer: chosen })}
          />
          <Select
            label="Write mode"
            hint={writeModes[write].hint}
            value={write}
            options={writeOptions}
            onChange={(chosen) =>
              onChange({ write: chosen, keys: chosen === 'merge' ? (spec?.keys ?? []) : [] })
            }
          />
        </div>
        {write === 'merge' && (
          <KeyPicker
            columns={[...names].map((name) => ({ name }))}
            keys={keys}
            onChange={(chosen) => onChange({ keys: chosen })}
          />
        )}
        {incremental && (
          <Facts
            facts={[
              ['Incremental', `by ${incremental.grain} of ${incremental.time}`],
              ['Looks back', incremental.look_back],
              ['Looks ahead', incremental.look_ahead],
            ]}
          />
        )}
        {fault && <ProblemView problem={fault} />}
      </div>
    </Section>
  )
}
