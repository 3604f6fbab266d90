import type { PipelineSummary } from '@shared/contract/pipelines'
import { toProblem } from '@shared/errors'
import { plural } from '@shared/plural'
import { useQueryClient } from '@tanstack/react-query'
import { type ReactNode, type SyntheticEvent, useState } from 'react'
import { useAction } from '../api/use-action'
import { useRunner } from '../runs/use-runner'
import { Button } from '../ui/button'
import { ProblemView } from '../ui/problem-view'
import { Section } from '../ui/section'
import { ParameterFields } from './parameter-fields'

export function ParameterForm({ pipeline }: { pipeline: PipelineSummary }): ReactNode {
  const client = useQueryClient()
  const [edits, setEdits] = useState<Record<string, string>>({})
  const [isSaved, setIsSaved] = useState(false)
  const configure = useAction('pipelines.configure', { inlineError: true })
  const { isRunning, run } = useRunner()
  if (pipeline.parameters.length === 0) return null

  const problem = configure.error ? toProblem(configure.error) : undefined
  const isEdited = pipeline.parameters.some(
    ({ name, value }) => (edits[name] ?? String(value)) !== String(value),
  )

  function edit(next: Record<string, string>): void {
    setEdits(next)
    setIsSaved(false)
    configure.reset()
  }

  /** The edits stay on show until the saved values, and what they made stale, have been read back. */
  async function showSaved(): Promise<void> {
    await client.refetchQueries({ queryKey: ['pipelines.list'] })
    setEdits((current) => (current === edits ? {} : current))
    setIsSaved(true)
  }

  function save(event: SyntheticEvent): void {
    event.preventDefault()
    configure.mutate({ pipeline: pipeline.name, parameters: edits }, { onSuccess: () => void showSaved() })
  }

  return (
    <Section title="Parameters">
      <form onSubmit={save} className="card space-y-3 p-3.5">
        <div className="grid grid-cols-[repeat(auto-fill,minmax(13rem,1fr))] gap-3">
          <ParameterFields parameters={pipeline.parameters} edits={edits} problem={problem} onChange={edit} />
        </div>
        {problem && !problem.parameter && <ProblemView problem={problem} />}
        <div className="flex items-start gap-2">
          <Button
            type="submit"
            variant={isEdited ? 'primary' : 'secondary'}
            disabled={!isEdited}
            busy={configure.isPending}
          >
            Save
          </Button>
          {isEdited && (
            <Button disabled={isRunning} onClick={() => run([pipeline.name], { parameters: edits })}>
              Try once without saving
            </Button>
          )}
          {isEdited && <Button onClick={() => edit({})}>Discard</Button>}
          <p role="status" className="pt-1.5 pl-1 text-xs text-muted wrap-anywhere">
            {isSaved && !isEdited && savedNote(pipeline)}
          </p>
        </div>
      </form>
    </Section>
  )
}

function savedNote({ tables }: PipelineSummary): string {
  const stale = tables.filter(({ stale, rows }) => stale && rows !== null).map(({ name }) => name)
  const effect =
    stale.length > 0 ? ` Run to update ${plural(stale.length, 'stale table')}: ${stale.join(', ')}.` : ''
  return `Saved in pipeline.yaml.${effect}`
}
