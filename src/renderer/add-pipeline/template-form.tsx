import type { TemplateSummary } from '@shared/contract/pipelines'
import type { ReactNode } from 'react'
import { ParameterFields } from '../pipeline/parameter-fields'
import { Section } from '../ui/section'
import { ColumnTable } from './column-table'
import { SourceFolder } from './source-folder'

/** What the user has changed from the template, by source, column and parameter name. */
export interface Choices {
  folders: Record<string, string>
  headers: Record<string, string>
  parameters: Record<string, string>
}

export const noChoices: Choices = { folders: {}, headers: {}, parameters: {} }

interface Props {
  template: TemplateSummary
  choices: Choices
  onChange: (choices: Choices) => void
}

export function TemplateForm({ template, choices, onChange }: Props): ReactNode {
  if (template.added) {
    return (
      <p className="py-1.5 text-muted">
        This folder already has {template.title}. Its files are in pipelines/{template.name}.
      </p>
    )
  }
  return (
    <div className="space-y-4">
      {template.description && <p className="text-muted">{template.description}</p>}
      {template.sources.map((source) => (
        <div key={source.name} role="group" aria-label={source.name} className="space-y-3">
          <SourceFolder
            source={source}
            folders={choices.folders}
            onChange={(folders) => onChange({ ...choices, folders })}
          />
          <ColumnTable
            source={source}
            headers={choices.headers}
            onChange={(headers) => onChange({ ...choices, headers })}
          />
        </div>
      ))}
      {template.parameters.length > 0 && (
        <Section title="Parameters">
          <div className="grid grid-cols-2 gap-3 *:only:col-span-2">
            <ParameterFields
              parameters={template.parameters}
              edits={choices.parameters}
              onChange={(parameters) => onChange({ ...choices, parameters })}
            />
          </div>
        </Section>
      )}
    </div>
  )
}
