import type { Problem } from '@shared/errors'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { useRunner } from '../runs/use-runner'
import { QuestionChoices } from '../ui/question-choices'
import { FileScopeFields, firstScope, globOf } from './file-scope-fields'

interface Props {
  pipeline: string
  question: NonNullable<Problem['question']>
  file: string
}

/** Writes the answer into pipeline.yaml, and runs again. */
export function QuestionForm({ pipeline, question, file }: Props): ReactNode {
  const [scope, setScope] = useState(() => firstScope(file))
  const configure = useAction('pipelines.configure')
  const { isRunning, run } = useRunner()
  const { source } = question
  return (
    <div className="w-full max-w-2xl space-y-2">
      <div className="grid grid-cols-2 gap-3">
        <FileScopeFields file={file} source={source} scope={scope} onChange={setScope} />
      </div>
      <QuestionChoices
        question={question}
        disabled={isRunning || configure.isPending}
        onAnswer={(setting, value) =>
          configure.mutate(
            { pipeline, answers: [{ source, files: globOf(scope, file), setting, value }] },
            { onSuccess: () => run([pipeline]) },
          )
        }
      />
      <p className="text-xs text-muted">
        Your answer is saved in pipeline.yaml, and the pipeline runs again.
      </p>
    </div>
  )
}
