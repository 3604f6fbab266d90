import type { Column } from '@shared/columns'
import { typeName } from '@shared/type-names'
import type { ReactNode } from 'react'
import { useLineageChoice } from '../../../grid/use-lineage-choice'
import { CheckList } from './check-list'

interface Props {
  label?: string
  columns: Column[]
  value?: string[]
  hint?: string
  tall?: boolean
  onChange: (names: string[]) => void
}

export function ColumnsField({ label = 'Columns', columns, value = [], ...list }: Props): ReactNode {
  const { listed, link } = useLineageChoice(columns, value)
  const items = listed.map(({ name, type }) => ({ name, detail: typeName(type).toLowerCase() }))
  return (
    <CheckList label={label} items={items} value={value} absent="no such column" {...list}>
      {link}
    </CheckList>
  )
}

/** For the steps that look at neighbouring rows. */
export function PartitionField(
  props: Pick<Props, 'columns' | 'value'> & { onChange: (names?: string[]) => void },
): ReactNode {
  return (
    <ColumnsField
      {...props}
      label="Separately for each"
      onChange={(names) => props.onChange(names.length > 0 ? names : undefined)}
    />
  )
}
