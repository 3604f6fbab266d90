import type { StepOf } from '@shared/wrangler/step-schema'
import { dates, freeName, numbers, pickColumn } from '../drafts'
import { Choice } from '../fields/choice'
import { TargetFields } from '../fields/target-fields'
import type { Operation } from '../operation'
import { withTarget } from '../phrases'

const unitLabels: Record<StepOf<'truncate_date'>['unit'], string> = {
  year: 'Year',
  quarter: 'Quarter',
  month: 'Month',
  week: 'Week',
  day: 'Day',
  hour: 'Hour',
  minute: 'Minute',
  second: 'Second',
}

const partLabels: Record<StepOf<'date_part'>['part'], string> = {
  date: 'Date',
  ...unitLabels,
  day_of_week: 'Day of week',
  day_of_year: 'Day of year',
}

export const datePart: Operation<StepOf<'date_part'>> = {
  group: 'Columns',
  label: 'Date part',
  description: 'Take the date, year, hour or another part of a time.',
  initial: (columns, selected) => ({
    op: 'date_part',
    column: pickColumn(columns, selected, dates),
    part: 'year',
    as: freeName('year', columns),
  }),
  describe: (step) => withTarget(`${partLabels[step.part]} of ${step.column}`, step),
  suggestName: ({ part }) => part,
  Form: (props) => (
    <TargetFields {...props} accepts={dates}>
      <Choice
        label="Part"
        labels={partLabels}
        value={props.step.part}
        onChange={(part) => props.set({ part })}
      />
    </TargetFields>
  ),
}

export const truncateDate: Operation<StepOf<'truncate_date'>> = {
  group: 'Columns',
  label: 'Truncate date',
  description: 'Move a time back to the start of its hour, day or other period.',
  initial: (columns, selected) => ({
    op: 'truncate_date',
    column: pickColumn(columns, selected, dates),
    unit: 'day',
  }),
  describe: (step) => withTarget(`Truncate ${step.column} to the ${step.unit}`, step),
  Form: (props) => (
    <TargetFields {...props} inPlace accepts={dates}>
      <Choice
        label="Period"
        labels={unitLabels}
        value={props.step.unit}
        onChange={(unit) => props.set({ unit })}
      />
    </TargetFields>
  ),
}

export const epochToTimestamp: Operation<StepOf<'epoch_to_timestamp'>> = {
  group: 'Columns',
  label: 'Epoch to timestamp',
  description: 'Read a number as the time since 1970, in UTC.',
  initial: (columns, selected) => ({
    op: 'epoch_to_timestamp',
    column: pickColumn(columns, selected, numbers),
    unit: 'seconds',
  }),
  describe: (step) => withTarget(`Timestamp from the ${step.unit} in ${step.column}`, step),
  Form: (props) => (
    <TargetFields {...props} inPlace accepts={numbers}>
      <Choice
        label="Unit"
        labels={{
          seconds: 'Seconds (10 digits)',
          milliseconds: 'Milliseconds (13 digits)',
          microseconds: 'Microseconds (16 digits)',
          nanoseconds: 'Nanoseconds (19 digits)',
        }}
        value={props.step.unit}
        onChange={(unit) => props.set({ unit })}
      />
    </TargetFields>
  ),
}
