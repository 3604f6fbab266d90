import type { Problem } from '@shared/errors'
import type { ReactNode } from 'react'
import { Button } from './button'

interface Props {
  question: NonNullable<Problem['question']>
  disabled?: boolean
  onAnswer: (setting: string, value: string) => void
}

/** None is the default, because a wrong answer would misread the file without a sign. */
export function QuestionChoices({ question: { setting, choices }, disabled, onAnswer }: Props): ReactNode {
  return (
    <div role="group" aria-label="Answers" className="flex flex-wrap gap-2">
      {choices.map(({ value, label }) => (
        <Button key={value} disabled={disabled} onClick={() => onAnswer(setting, value)}>
          {label}
        </Button>
      ))}
    </div>
  )
}
