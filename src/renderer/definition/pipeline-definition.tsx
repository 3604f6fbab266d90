import { toProblem } from '@shared/errors'
import type { SourceColumn, SourceSpec } from '@shared/pipeline/source-schema'
import { type ReactNode, useState } from 'react'
import { useRequest } from '../api/use-request'
import { Loaded } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { Section } from '../ui/section'
import { Facts } from './facts'
import { RemoveTableButton } from './remove-table-button'
import { TableEditor } from './table-editor'

export function PipelineDefinition({ pipeline, table }: { pipeline: string; table: string }): ReactNode {
  const query = useRequest('definition.read', { pipeline, table }, { staleTime: 0 })
  // The editor, with its draft, outlasts an outside edit that breaks or removes the definition.
  const [definition, setDefinition] = useState(query.data)
  if (query.data && query.data !== definition) setDefinition(query.data)
  const isGone = query.data === null
  const gone = <p className="text-muted">The pipeline {pipeline} does not declare this table.</p>

  if (!definition) return <Loaded query={query}>{() => gone}</Loaded>
  return (
    <>
      {definition.kind === 'table' ? (
        <TableEditor pipeline={pipeline} saved={{ name: table, definition }} />
      ) : (
        <Source {...definition} />
      )}
      {definition.kind === 'source' && !isGone && <RemoveTableButton pipeline={pipeline} table={table} />}
      {definition.kind === 'source' && query.error && <ProblemView problem={toProblem(query.error)} />}
      {isGone && gone}
    </>
  )
}

function Source({ file, spec }: { file: string; spec: SourceSpec }): ReactNode {
  const columns = Object.entries(spec.columns)
  return (
    <>
      <Section title="Source">
        <Facts
          facts={[
            ['Declared in', file],
            ['Files', spec.files.join(', ')],
            ['Load', spec.load],
            ['Unnest', spec.unnest],
            ['Undeclared columns', spec.extra_columns ? 'loaded' : 'left out'],
            ['Rows of missing files', spec.keep_missing ? 'kept' : 'removed'],
          ]}
        />
      </Section>
      {columns.length > 0 && (
        <Section title="Declared columns">
          <Facts facts={columns.map(([name, column]) => [name, describeColumn(column)])} />
        </Section>
      )}
    </>
  )
}

function describeColumn({ type, aliases, required, default: fallback }: SourceColumn): string {
  return [
    type,
    !required && 'optional',
    aliases.length > 0 && `also named ${aliases.join(', ')}`,
    fallback !== undefined && fallback !== '' && `default ${fallback}`,
  ]
    .filter(Boolean)
    .join(' · ')
}
