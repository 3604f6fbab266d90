import { type ReactNode, useEffect, useState } from 'react'
import { formatDateTime, formatRelativeTime } from './format'

export function RelativeTime({ iso }: { iso: string }): ReactNode {
  const [now, setNow] = useState(Date.now)
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 30_000)
    return () => clearInterval(timer)
  }, [])
  return (
    <time dateTime={iso} title={formatDateTime(iso)}>
      {formatRelativeTime(iso, now)}
    </time>
  )
}
