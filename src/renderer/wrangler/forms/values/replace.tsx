import type { StepOf } from '@shared/wrangler/step-schema'
import { TextField } from '../../../ui/text-field'
import { pickColumn, texts } from '../drafts'
import { CheckField } from '../fields/check-field'
import { Choice } from '../fields/choice'
import { TargetFields } from '../fields/target-fields'
import type { Operation } from '../operation'
import { showValue, withTarget } from '../phrases'

export const replace: Operation<StepOf<'replace'>> = {
  group: 'Values',
  label: 'Find and replace',
  description: 'Replace some text, or make the values that match it missing.',
  initial: (columns, selected) => ({
    op: 'replace',
    column: pickColumn(columns, selected, texts),
    find: '',
    with: '',
  }),
  describe: (step) =>
    withTarget(
      `Replace ${showValue(step.find)} with ${step.with === null ? 'missing' : showValue(step.with)} in ${step.column}`,
      step,
    ),
  Form: ({ step, columns, set }) => (
    <TargetFields {...{ step, columns, set }} inPlace accepts={texts}>
      <TextField label="Find" value={step.find} onChange={(find) => set({ find })} />
      <Choice
        label="Match"
        labels={{ part: 'Any part of the value', whole: 'The whole value', regex: 'A regular expression' }}
        value={step.match ?? 'part'}
        onChange={(match) => set({ match })}
      />
      <CheckField
        label="Ignore case"
        checked={step.ignore_case}
        onChange={(ignore_case) => set({ ignore_case })}
      />
      <TextField
        label="Replace with"
        placeholder={step.with === null ? 'Missing' : 'Empty text'}
        hint={step.match === 'regex' ? '\\1 stands for the first group.' : undefined}
        disabled={step.with === null}
        value={step.with ?? ''}
        onChange={(text) => set({ with: text })}
      />
      <CheckField
        label="Make the value missing"
        checked={step.with === null}
        onChange={(missing) => set({ with: missing ? null : '' })}
      />
    </TargetFields>
  ),
}
