import type { StepValue } from '@shared/wrangler/step-parts'

/** "a, b and 3 more". */
export function listNames(names: string[]): string {
  return names.length > 3 ? `${names.slice(0, 2).join(', ')} and ${names.length - 2} more` : names.join(', ')
}

export function showValue(value: StepValue): string {
  if (typeof value === 'string') return `“${value}”`
  return Number.isNaN(value) ? '…' : String(value)
}

/** For a step that changes its column in place unless it names a new one. */
export function withTarget(phrase: string, { as }: { as?: string }): string {
  return as ? `${phrase} as ${as}` : phrase
}
