import type { PipelineSummary } from '@shared/contract/pipelines'
import type { ReactNode } from 'react'
import { ProblemView } from '../ui/problem-view'
import { FullReloadButton } from './full-reload-button'
import { MissingColumnForm } from './missing-column-form'
import { QuestionForm } from './question-form'
import { RevealButton } from './reveal-button'

/** Why the last run failed, with the means to put it right. */
export function RunProblems({ pipeline }: { pipeline: PipelineSummary }): ReactNode {
  const run = pipeline.lastRun
  if (!run) return null
  const failures = [{ table: '', error: run.error }, ...run.steps]
  return failures.map(
    ({ table, error }) =>
      error &&
      error.code !== 'cancelled' && (
        <ProblemView
          key={`${run.id}/${table}`}
          // The form takes the place of the hint, which tells how to do the same by hand.
          problem={
            error.file && (error.missingColumn ?? error.question) ? { ...error, hint: undefined } : error
          }
        >
          {error.missingColumn && error.file ? (
            <MissingColumnForm pipeline={pipeline.name} missing={error.missingColumn} file={error.file} />
          ) : error.question && error.file ? (
            <QuestionForm pipeline={pipeline.name} question={error.question} file={error.file} />
          ) : error.code === 'needs-full-reload' ? (
            <FullReloadButton pipeline={pipeline} />
          ) : (
            error.file && <RevealButton path={error.file} />
          )}
        </ProblemView>
      ),
  )
}
