import type { ReactNode } from 'react'

const far = 'M0 70 90 38l70 24L270 4l80 48 60-18 130 50 120-14 110 12 120-56 60 22 80-40 100 50 70-20V110H0z'
const near = 'M0 56l70 26 100-30 120 40 70-14 150 32h210l130-30 70 14 130-44 80 32 70-12v40H0z'

/** Mountains over their reflection: a tarn. */
export function Ridge(): ReactNode {
  return (
    <svg
      aria-hidden
      viewBox="0 0 1200 170"
      preserveAspectRatio="none"
      className="h-[20vh] w-full fill-accent"
    >
      <path d={far} opacity={0.09} />
      <path d={near} opacity={0.14} />
      <g transform="matrix(1 0 0 -0.5 0 166)" opacity={0.04}>
        <path d={far} />
        <path d={near} />
      </g>
      <rect y={111} width={1200} height={59} opacity={0.05} />
    </svg>
  )
}
