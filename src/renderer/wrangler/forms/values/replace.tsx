import type { Column } from '@shared/columns'
import type { StepOf } from '@shared/wrangler/step-schema'
import { TextField } from '../../../ui/text-field'
import { kindOf, pickColumn, texts } from '../drafts'
import { CheckField } from '../fields/check-field'
import { Choice } from '../fields/choice'
import { TargetFields } from '../fields/target-fields'
import type { Operation } from '../operation'
import { showValue, withTarget } from '../phrases'

/** Only text has parts. Elsewhere the usual task is to make a stand-in such as -999 missing. */
function forColumn(column: string, columns: Column[]): Partial<StepOf<'replace'>> {
  return kindOf(column, columns) === 'text' ? {} : { match: 'whole', with: null }
}

export const replace: Operation<StepOf<'replace'>> = {
  group: 'Values',
  label: 'Find and replace',
  description: 'Replace text or whole values, or make them missing.',
  initial(columns, selected) {
    const column = selected ?? (pickColumn(columns, null, texts) || pickColumn(columns))
    return { op: 'replace', column, find: '', with: '', ...forColumn(column, columns) }
  },
  describe: (step) =>
    withTarget(
      `Replace ${showValue(step.find)} with ${step.with === null ? 'missing' : showValue(step.with)} in ${step.column}`,
      step,
    ),
  Form: ({ step, columns, set }) => (
    <TargetFields
      inPlace
      step={step}
      columns={columns}
      set={(changes) => set({ ...changes, ...(changes.column && forColumn(changes.column, columns)) })}
    >
      <TextField label="Find" value={step.find} onChange={(find) => set({ find })} />
      <Choice
        label="Match"
        labels={{ part: 'Any part of the value', whole: 'The whole value', regex: 'A regular expression' }}
        only={kindOf(step.column, columns) === 'text' ? undefined : ['whole']}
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
