import type { KpiSpec } from '@shared/dashboard/dashboard-schema'
import { formatNumber, formatSum } from '@shared/number-format'

export interface KpiChange {
  direction: 'up' | 'down' | 'flat'
  text: string
}

export function kpiNumber(value: string, { number_format, unit, aggregate }: Partial<KpiSpec>): string {
  return (aggregate === 'sum' && !unit ? formatSum : formatNumber)(value, number_format)
}

export function kpiText(value: string, spec: Partial<KpiSpec>): string {
  return kpiNumber(value, spec) + (spec.unit ? ` ${spec.unit}` : '')
}

/**
 * As a percentage where one means something. It does not for a base of zero or less, for a value that is a
 * percentage itself, or where the spec asks for the difference, as a temperature's should.
 */
export function changeBetween(
  current: string,
  previous: string,
  spec: Omit<KpiSpec, 'title' | 'table'>,
): KpiChange {
  const difference = Number(current) - Number(previous)
  if (difference === 0) return { direction: 'flat', text: 'No change' }
  const size = Math.abs(difference)
  const [direction, sign] = difference > 0 ? (['up', '+'] as const) : (['down', '−'] as const)
  const isShare = spec.number_format?.style === 'percent'
  const text =
    spec.change !== 'difference' && !isShare && Number(previous) > 0
      ? formatNumber(size / Number(previous), { style: 'percent' })
      : isShare
        ? formatNumber(size, spec.number_format).replace('%', ' points')
        : // Subtracting leaves noise in the last digits of the larger number.
          kpiText(String(Number(size.toPrecision(10))), spec)
  return { direction, text: sign + text }
}
