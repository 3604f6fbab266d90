import type { PipelineSummary } from '@shared/contract/pipelines'
import type { Problem } from '@shared/errors'
import { type ReactNode, type SyntheticEvent, useState } from 'react'
import { useAction } from '../api/use-action'
import { useRunner } from '../runs/use-runner'
import { Button } from '../ui/button'
import { Select } from '../ui/select'
import { ParameterFields } from './parameter-fields'
import { RevealButton } from './reveal-button'

interface Props {
  pipeline: PipelineSummary
  missing: NonNullable<Problem['missingColumn']>
  file: string | undefined
}

/** Takes the column from another of the file's headers, or from a parameter, and runs again. */
export function MissingColumnForm({ pipeline, missing: { column, headers }, file }: Props): ReactNode {
  const [header, setHeader] = useState('')
  const [parameters, setParameters] = useState<Record<string, string>>({})
  const configure = useAction('pipelines.configure')
  const { isRunning, run } = useRunner()
  const choices = [...new Set(headers)].filter(Boolean).map((name) => ({ value: name, label: name }))

  function save(event: SyntheticEvent): void {
    event.preventDefault()
    configure.mutate(
      { pipeline: pipeline.name, parameters, mappings: header ? [{ column, header }] : [] },
      { onSuccess: () => run([pipeline.name]) },
    )
  }

  return (
    <form onSubmit={save} className="w-full max-w-2xl">
      <div className="mb-3 grid grid-cols-2 gap-3">
        <Select
          label={`Read ${column} from`}
          value={header}
          options={[{ value: '', label: 'Choose a header' }, ...choices]}
          onChange={setHeader}
        />
        <ParameterFields parameters={pipeline.parameters} edits={parameters} onChange={setParameters} />
      </div>
      <div className="flex gap-2">
        <Button
          type="submit"
          variant="primary"
          busy={configure.isPending}
          disabled={isRunning || (!header && Object.keys(parameters).length === 0)}
        >
          Save and run
        </Button>
        {file && <RevealButton path={file} />}
      </div>
    </form>
  )
}
