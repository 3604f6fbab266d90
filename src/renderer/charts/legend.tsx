import clsx from 'clsx'
import type { ReactNode } from 'react'
import { Symbols } from 'recharts'
import type { Markers } from './markers'
import type { Mark } from './marks'

const swatches: Record<Mark['shape'], string> = {
  line: 'h-0.5 w-3 rounded-full',
  band: 'h-2.5 w-3 rounded-xs opacity-30',
  area: 'h-2.5 w-3 rounded-xs',
  bar: 'h-2.5 w-3 rounded-xs',
  scatter: 'mx-0.5 size-2 rounded-full',
}

export function Swatch({ mark }: { mark: Mark | undefined }): ReactNode {
  return (
    <span
      aria-hidden
      className={clsx('shrink-0', mark ? swatches[mark.shape] : 'w-3')}
      style={{ background: mark?.colour }}
    />
  )
}

export function Legend({ marks, markers }: { marks: readonly Mark[]; markers?: Markers }): ReactNode {
  return (
    <ul aria-label="Legend" className="flex min-w-0 flex-wrap gap-x-3">
      {marks.map((mark, index) => (
        <li key={index} className="flex max-w-56 items-center gap-1.5">
          <Swatch mark={mark} />
          <span className="truncate">{mark.label}</span>
        </li>
      ))}
      {[...(markers?.byValue ?? [])].map(([value, { shape, colour, label }]) => (
        <li key={value} className="flex max-w-56 items-center gap-1">
          <svg aria-hidden className="size-3 shrink-0">
            <Symbols cx={6} cy={6} type={shape} size={44} fill={colour} />
          </svg>
          <span className="truncate">{label}</span>
        </li>
      ))}
    </ul>
  )
}
