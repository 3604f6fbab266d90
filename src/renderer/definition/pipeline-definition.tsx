import type { SourceColumn, SourceSpec } from '@shared/pipeline/source-schema'
import type { TableSpec } from '@shared/pipeline/table-schema'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { Loaded } from '../ui/loaded'
import { Section } from '../ui/section'
import { Facts } from './facts'

export function PipelineDefinition({ pipeline, table }: { pipeline: string; table: string }): ReactNode {
  const query = useRequest('definition.read', { pipeline, table }, { staleTime: 0 })
  return (
    <Loaded query={query}>
      {(definition) => {
        if (!definition)
          return <p className="text-muted">The pipeline {pipeline} no longer declares this table.</p>
        return definition.kind === 'source' ? <Source {...definition} /> : <Query {...definition} />
      }}
    </Loaded>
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

function Query({ file, spec, sql }: { file: string; spec: TableSpec; sql: string }): ReactNode {
  const { write, keys, incremental, expectations } = spec
  return (
    <>
      <Section title="SQL">
        <Facts
          facts={[
            ['Written in', file],
            ['Write mode', write],
            ['Keys', keys.join(', ')],
            ['Incremental', incremental && `by ${incremental.grain} of ${incremental.time}`],
            ['Looks back', incremental?.look_back],
            ['Looks ahead', incremental?.look_ahead],
          ]}
        />
        <pre className="mt-3 rounded-lg border bg-sunken p-3 font-mono text-xs wrap-anywhere whitespace-pre-wrap">
          {sql.trim()}
        </pre>
      </Section>
      {expectations.length > 0 && (
        <Section title="Expectations">
          <Facts
            facts={expectations.map(({ name, action, check, input }) => [
              `${name} (${action}${input ? `, on ${input}` : ''})`,
              check,
            ])}
          />
        </Section>
      )}
    </>
  )
}
