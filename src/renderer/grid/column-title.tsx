import { isNumeric, type Column } from '@shared/columns'
import { describeType, typeName } from '@shared/type-names'
import clsx from 'clsx'
import type { ReactNode } from 'react'

/** A column's name over its type, aligned as its values are. Children follow the name. */
export function ColumnTitle({ column, children }: { column: Column; children?: ReactNode }): ReactNode {
  return (
    <span
      title={`${column.name}: ${describeType(column.type)}`}
      className={clsx(
        'flex h-full min-w-0 flex-col justify-center px-2.5',
        isNumeric(column.kind) ? 'items-end' : 'items-start',
      )}
    >
      <span className="flex max-w-full items-center gap-1 leading-4 font-medium">
        <span className="truncate">{column.name}</span>
        {children}
      </span>
      <span className="max-w-full truncate text-[11px] leading-4 text-muted lowercase">
        {typeName(column.type)}
      </span>
    </span>
  )
}
