import type { Column } from '@shared/columns'
import type { StepOf } from '@shared/wrangler/step-schema'
import { TextField } from '../../../ui/text-field'
import { freeName, pickColumn, texts } from '../drafts'
import { Choice } from '../fields/choice'
import { ColumnField } from '../fields/column-field'
import { ItemList } from '../fields/item-list'
import { NameField } from '../fields/name-field'
import { TargetFields } from '../fields/target-fields'
import type { Operation } from '../operation'
import { listNames, showValue, withTarget } from '../phrases'

export const trim: Operation<StepOf<'trim'>> = {
  group: 'Values',
  label: 'Trim',
  description: 'Remove the white space around text.',
  initial: (columns, selected) => ({ op: 'trim', column: pickColumn(columns, selected, texts) }),
  describe: (step) => withTarget(`Trim ${step.column}`, step),
  Form: (props) => (
    <TargetFields {...props} inPlace accepts={texts}>
      <Choice
        label="Side"
        labels={{ both: 'Both ends', start: 'The start', end: 'The end' }}
        value={props.step.side ?? 'both'}
        onChange={(side) => props.set({ side })}
      />
    </TargetFields>
  ),
}

const caseLabels = { lower: 'lower case', upper: 'UPPER CASE', capitalized: 'Capitalized' }

export const changeCase: Operation<StepOf<'change_case'>> = {
  group: 'Values',
  label: 'Change case',
  description: 'Make text lower case, upper case or capitalized.',
  initial: (columns, selected) => ({
    op: 'change_case',
    column: pickColumn(columns, selected, texts),
    to: 'lower',
  }),
  describe: (step) => withTarget(`Make ${step.column} ${caseLabels[step.to].toLowerCase()}`, step),
  Form: (props) => (
    <TargetFields {...props} inPlace accepts={texts}>
      <Choice label="Case" labels={caseLabels} value={props.step.to} onChange={(to) => props.set({ to })} />
    </TargetFields>
  ),
}

const lengthName = ({ column }: { column: string }): string => `${column}_length`

export const length: Operation<StepOf<'length'>> = {
  group: 'Values',
  label: 'Text length',
  description: 'Count the characters of each value.',
  initial(columns, selected) {
    const column = pickColumn(columns, selected, texts)
    return { op: 'length', column, as: freeName(lengthName({ column }), columns) }
  },
  describe: (step) => withTarget(`Length of ${step.column}`, step),
  suggestName: lengthName,
  Form: (props) => <TargetFields {...props} accepts={texts} />,
}

const partName = (column: string, index: number, columns: Column[]): string =>
  freeName(`${column}_${index + 1}`, columns)

export const split: Operation<StepOf<'split'>> = {
  group: 'Values',
  label: 'Split text',
  description: 'Cut text at a delimiter, and put its first parts in new columns.',
  initial(columns, selected) {
    const column = pickColumn(columns, selected, texts)
    return {
      op: 'split',
      column,
      delimiter: ',',
      into: [0, 1].map((index) => partName(column, index, columns)),
    }
  },
  describe: ({ column, delimiter, into }) =>
    `Split ${column} at ${showValue(delimiter)} into ${listNames(into)}`,
  Form: ({ step, columns, set }) => (
    <>
      <ColumnField
        columns={columns}
        accepts={texts}
        value={step.column}
        onChange={(column) =>
          set({
            column,
            into: step.into.map((name, index) =>
              name === partName(step.column, index, columns) ? partName(column, index, columns) : name,
            ),
          })
        }
      />
      <TextField label="Delimiter" value={step.delimiter} onChange={(delimiter) => set({ delimiter })} />
      <ItemList
        noun="Part"
        items={step.into}
        create={() => partName(step.column, step.into.length, columns)}
        onChange={(into) => set({ into })}
      >
        {(name, replace, index) => (
          <NameField label={`Column for part ${index + 1}`} taken={columns} value={name} onChange={replace} />
        )}
      </ItemList>
    </>
  ),
}
