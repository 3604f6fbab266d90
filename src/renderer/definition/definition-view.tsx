import type { TableDetail } from '@shared/contract/tables'
import { plural } from '@shared/plural'
import { describeType } from '@shared/type-names'
import type { ReactNode } from 'react'
import { formatBytes } from '../ui/format'
import { Section } from '../ui/section'
import { Facts } from './facts'
import { PipelineDefinition } from './pipeline-definition'

export function DefinitionView({ table }: { table: TableDetail }): ReactNode {
  const { name, path, pipeline, columns, partitionColumns, files, bytes } = table
  return (
    <div
      tabIndex={0}
      role="group"
      aria-label="Definition"
      className="h-full space-y-6 overflow-y-auto p-5 -outline-offset-2"
    >
      {pipeline && <PipelineDefinition pipeline={pipeline} table={name} />}
      <Section title="Storage">
        <Facts
          facts={[
            ['Location', path || '.'],
            ['Size', `${formatBytes(bytes)} in ${plural(files, 'file')}`],
            ['Partitioned by', partitionColumns.join(', ') || 'none'],
          ]}
        />
      </Section>
      <Section title="Columns">
        <Facts facts={columns.map((column) => [column.name, describeType(column.type)])} />
      </Section>
    </div>
  )
}
