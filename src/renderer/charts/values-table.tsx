import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData } from '@shared/contract/charts'
import { withoutNoise } from '@shared/number-format'
import clsx from 'clsx'
import type { ReactNode } from 'react'
import { CellValue } from '../grid/cell-value'
import { fieldLabel, xLabel } from './marks'

/** The plotted values as a plain table, which a screen reader can read from end to end. */
export function ValuesTable({ spec, data }: { spec: ChartSpec; data: ChartData }): ReactNode {
  const align = (field: number): string =>
    clsx('px-3 py-1', (data.fields[field]?.measure !== null || data.fields[field].hollow) && 'text-right')
  return (
    <div tabIndex={0} className="h-full overflow-auto rounded-md border">
      <table aria-label={`${spec.title} values`} className="w-full text-left text-xs whitespace-nowrap">
        <thead className="sticky top-0 bg-sunken">
          <tr className="*:font-medium">
            <th scope="col" className="px-3 py-1.5">
              {spec.x_label ?? (data.zone ? `Time (${data.zone})` : spec.x)}
            </th>
            {data.fields.map((_, field) => (
              <th key={field} scope="col" className={align(field)}>
                {fieldLabel(spec, data, field)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody className="font-mono">
          {data.points.map((point, index) => (
            <tr key={index} className="border-t">
              <th scope="row" className="px-3 font-normal">
                {xLabel(data, point)}
              </th>
              {point.cells.map((cell, field) => (
                <td key={field} className={align(field)}>
                  <CellValue value={cell && withoutNoise(cell)} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}
