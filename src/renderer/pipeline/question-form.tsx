import type { Problem } from '@shared/errors'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { useRunner } from '../runs/use-runner'
import { QuestionChoices } from '../ui/question-choices'

interface Props {
  pipeline: string
  question: NonNullable<Problem['question']>
}

/** Writes the answer into pipeline.yaml, and runs again. */
export function QuestionForm({ pipeline, question }: Props): ReactNode {
  const configure = useAction('pipelines.configure')
  const { isRunning, run } = useRunner()
  const { source } = question
  return (
    <div className="space-y-2">
      <QuestionChoices
        question={question}
        disabled={isRunning || configure.isPending}
        onAnswer={(setting, value) =>
          configure.mutate(
            { pipeline, answers: [{ source, setting, value }] },
            { onSuccess: () => run([pipeline]) },
          )
        }
      />
      <p className="text-xs text-muted">
        Your answer is saved in pipeline.yaml for every file of {source}, and the pipeline runs again.
      </p>
    </div>
  )
}
