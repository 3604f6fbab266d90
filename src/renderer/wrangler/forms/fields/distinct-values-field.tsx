import { toProblem } from '@shared/errors'
import { plural } from '@shared/plural'
import type { Recipe } from '@shared/wrangler/step-schema'
import { type ReactNode, useEffect, useEffectEvent } from 'react'
import { useRequest } from '../../../api/use-request'
import { formatShortCount } from '../../../ui/format'
import { ProblemView } from '../../../ui/problem-view'
import { CheckList } from './check-list'
import { Waiting } from './waiting'

const LISTED = 200
const TICKED_AT_FIRST = 30

interface Props {
  context: Recipe
  column: string
  delimiter?: string
  value: string[]
  onChange: (values: string[]) => void
}

/** The values of a column that are to become columns. The commonest are ticked once they have been read. */
export function DistinctValuesField({ context, column, delimiter, value, onChange }: Props): ReactNode {
  const enabled = column !== '' && delimiter !== ''
  const { data, error } = useRequest(
    'wrangler.values',
    { ...context, column, delimiter, limit: LISTED },
    { enabled },
  )
  const tickCommonest = useEffectEvent(() => {
    if (data?.values.length && value.length === 0)
      onChange(data.values.slice(0, TICKED_AT_FIRST).map((found) => found.value))
  })
  useEffect(() => tickCommonest(), [data, column, delimiter])

  if (!enabled) return null
  if (error) return <ProblemView problem={toProblem(error)} />
  if (!data) return <Waiting>Reading the values…</Waiting>
  const left = data.values.filter((found) => !value.includes(found.value)).length
  return (
    <CheckList
      label="Values"
      items={data.values.map((found) => ({ name: found.value, detail: formatShortCount(found.rows) }))}
      value={value}
      absent={data.more ? 'rare' : '0'}
      hint={
        data.more
          ? `These are the ${LISTED} commonest. Only those ticked get a column.`
          : left > 0
            ? `${plural(left, 'value')} will get no column.`
            : 'Each gets a column. Values that arrive later get none.'
      }
      onChange={onChange}
    />
  )
}
