import { Fragment, type ReactNode } from 'react'

/** Names beside their values. One without a value is left out. */
export function Facts({ facts }: { facts: [name: string, value: string | undefined][] }): ReactNode {
  return (
    <dl className="grid grid-cols-[minmax(9rem,max-content)_1fr] items-baseline gap-x-6 gap-y-1">
      {facts
        .filter(([, value]) => value)
        .map(([name, value], index) => (
          <Fragment key={index}>
            <dt className="max-w-72 wrap-anywhere text-muted">{name}</dt>
            <dd className="min-w-0 font-mono text-xs wrap-anywhere">{value}</dd>
          </Fragment>
        ))}
    </dl>
  )
}
