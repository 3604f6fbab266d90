import type { Column } from '@shared/columns'
import type { ReactNode } from 'react'
import type { Accepts } from '../drafts'
import { ColumnField } from './column-field'
import { NameField } from './name-field'

interface Props {
  step: { column: string; as?: string }
  columns: Column[]
  accepts?: Accepts
  /** Whether the column is changed in place unless a new one is named. */
  inPlace?: boolean
  set: (changes: { column?: string; as?: string }) => void
  children?: ReactNode
}

/** The frame of a step on one column: that column, the step's own fields, and where the result goes. */
export function TargetFields({ step, columns, accepts, inPlace, set, children }: Props): ReactNode {
  return (
    <>
      <ColumnField
        columns={columns}
        accepts={accepts}
        value={step.column}
        onChange={(column) => set({ column })}
      />
      {children}
      <NameField
        taken={columns}
        value={step.as ?? ''}
        placeholder={inPlace ? 'None: change it in place' : undefined}
        onChange={(as) => set({ as: inPlace ? as || undefined : as })}
      />
    </>
  )
}
