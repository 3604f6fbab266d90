import { plural } from '@shared/plural'
import type { StepOf } from '@shared/wrangler/step-schema'
import { fractions, numbers, pickColumn } from '../drafts'
import { NumberField } from '../fields/number-field'
import { TargetFields } from '../fields/target-fields'
import type { Operation } from '../operation'
import { showValue, withTarget } from '../phrases'

export const round: Operation<StepOf<'round'>> = {
  group: 'Values',
  label: 'Round',
  description: 'Round numbers to some decimal places.',
  initial: (columns, selected) => ({
    op: 'round',
    column: pickColumn(columns, selected ?? pickColumn(columns, null, fractions), numbers),
  }),
  describe: (step) =>
    withTarget(`Round ${step.column}${step.digits ? ` to ${plural(step.digits, 'place')}` : ''}`, step),
  Form: (props) => (
    <TargetFields {...props} inPlace accepts={numbers}>
      <NumberField
        label="Decimal places"
        placeholder="0"
        hint="-2 rounds to hundreds."
        range={[-18, 18]}
        value={props.step.digits}
        onChange={(digits) => props.set({ digits })}
      />
    </TargetFields>
  ),
}

export const floor: Operation<StepOf<'floor'>> = {
  group: 'Values',
  label: 'Floor',
  description: 'Round down to a whole number.',
  initial: (columns, selected) => ({ op: 'floor', column: pickColumn(columns, selected, fractions) }),
  describe: (step) => withTarget(`Round ${step.column} down`, step),
  Form: (props) => <TargetFields {...props} inPlace accepts={fractions} />,
}

export const ceiling: Operation<StepOf<'ceiling'>> = {
  group: 'Values',
  label: 'Ceiling',
  description: 'Round up to a whole number.',
  initial: (columns, selected) => ({ op: 'ceiling', column: pickColumn(columns, selected, fractions) }),
  describe: (step) => withTarget(`Round ${step.column} up`, step),
  Form: (props) => <TargetFields {...props} inPlace accepts={fractions} />,
}

export const minMaxScale: Operation<StepOf<'min_max_scale'>> = {
  group: 'Values',
  label: 'Min-max scale',
  description: 'Stretch numbers to fill a range, such as 0 to 1.',
  initial: (columns, selected) => ({ op: 'min_max_scale', column: pickColumn(columns, selected, numbers) }),
  describe: (step) =>
    withTarget(`Scale ${step.column} from ${showValue(step.min ?? 0)} to ${showValue(step.max ?? 1)}`, step),
  Form: ({ step, columns, set }) => (
    <TargetFields {...{ step, columns, set }} inPlace accepts={numbers}>
      <div className="grid grid-cols-2 gap-1.5">
        <NumberField label="New minimum" placeholder="0" value={step.min} onChange={(min) => set({ min })} />
        <NumberField label="New maximum" placeholder="1" value={step.max} onChange={(max) => set({ max })} />
      </div>
    </TargetFields>
  ),
}
