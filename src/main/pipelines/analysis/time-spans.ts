import type { Grain } from '@shared/chart-spec'
import { grainMs } from '@shared/grain'
import { constantText, type Value } from './values'

// Bounds on numbers and on lengths of time, as far as the constants in the SQL give them.

export type Bounds = [low: number, high: number]

const DAY = grainMs.day
const INTEGER_TYPE = /^U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)$/
const ROUNDING = new Set(['floor', 'ceil', 'ceiling', 'trunc', 'round'])
const EPOCH_UNITS: Record<string, number> = { epoch: 1000, epoch_ms: 1, epoch_us: 0.001 }

export function isIntegerType(type: string): boolean {
  return INTEGER_TYPE.test(type)
}

/** The shortest and the longest period of a grain, in milliseconds. */
export function lengthOf(grain: Grain): Bounds {
  const days: Partial<Record<Grain, Bounds>> = { month: [28, 31], quarter: [89, 92], year: [365, 366] }
  return times(days[grain] ?? [1, 1], days[grain] ? DAY : grainMs[grain])
}

export function grainNamed(name = ''): Grain | undefined {
  const grain = name.replace(/s$/, '')
  return Object.hasOwn(grainMs, grain) ? (grain as Grain) : undefined
}

/** The bounds of a number that is never null. */
export function numberBounds({ bounds, call }: Value): Bounds | undefined {
  if (!call) return bounds
  const { node, operands } = call
  if (node.value) {
    const { value, type } = node.value
    const number = typeof value === 'number' ? value / 10 ** (type.type_info?.scale ?? 0) : NaN
    return Number.isFinite(number) ? [number, number] : undefined
  }
  const [first, second] = operands
  const digits = constantText(first)?.match(/^-?\d+$/)?.[0]
  const left: Bounds | undefined = digits ? [Number(digits), Number(digits)] : first && numberBounds(first)
  const { id = '' } = node.cast_type ?? {}
  if (!left || node.try_cast) return undefined
  if (id === 'DOUBLE') return left
  if (isIntegerType(id) || (node.function_name === 'trunc' && !second))
    return [Math.floor(left[0]), Math.ceil(left[1])]
  const right = second && numberBounds(second)
  if (!right) return undefined
  if (node.function_name === '+') return [left[0] + right[0], left[1] + right[1]]
  if (node.function_name === '-') return [left[0] - right[1], left[1] - right[0]]
  return node.function_name === '*' ? product(left, right) : undefined
}

/** The bounds of an interval that is never null, in milliseconds. */
export function intervalBounds({ call }: Value): Bounds | undefined {
  const [first, second] = call?.operands ?? []
  const name = call?.node.function_name ?? ''
  if (!first) return undefined
  if (call?.node.cast_type?.id === 'INTERVAL') {
    const [, count, unit] = /^(-?\d+) *([a-z]+)$/.exec(constantText(first) ?? '') ?? []
    const grain = grainNamed(unit)
    return grain ? times(lengthOf(grain), Number(count)) : intervalBounds(first)
  }
  const grain = name.startsWith('to_') && grainNamed(name.slice(3))
  const [count, span] = grain
    ? [numberBounds(first), lengthOf(grain)]
    : name === '*' && second
      ? [numberBounds(first) ?? numberBounds(second), intervalBounds(first) ?? intervalBounds(second)]
      : []
  return count && span && product(count, span)
}

/** How a value tells a time: `value × unit − time` lies within `offset`, in milliseconds. */
export interface Position {
  /** Null where the value is itself a date or a timestamp. */
  unit: number | null
  offset: Bounds
}

/** Undefined unless the value is computed from `time` alone, rises with it, and is null only where it is. */
export function positionOf(value: Value, time: Value): Position | undefined {
  if (value.id === time.id) return { unit: null, offset: [0, 0] }
  const [first, second] = value.call?.operands ?? []
  const { function_name: name = '', cast_type: type, try_cast: isTry } = value.call?.node ?? {}
  const inner = first && !isTry && positionOf(first, time)
  if (!inner) return undefined
  const { unit, offset } = inner
  const moved = ([low, high]: Bounds, to = unit): Position => ({
    unit: to,
    offset: [offset[0] + low, offset[1] + high],
  })
  if (unit === null) {
    if (type?.id.match(/^TIMESTAMP( WITH TIME ZONE)?$/)) return inner
    // The millisecond covers what these functions round away.
    return Object.hasOwn(EPOCH_UNITS, name) ? moved([-1, 0], EPOCH_UNITS[name]) : undefined
  }
  if (type?.id === 'DOUBLE') return inner
  if (isIntegerType(type?.id ?? ''))
    return ROUNDING.has(first.call?.node.function_name ?? '') ? inner : moved([-unit / 2, unit / 2])
  if (ROUNDING.has(name) && !second) return moved([-unit, name === 'floor' ? 0 : unit])

  const bounds = second && numberBounds(second)
  if (!bounds) return undefined
  if (name === '+' || name === '-') return moved(times(bounds, name === '+' ? unit : -unit))
  const [factor, high] = bounds
  if (factor !== high || factor <= 0) return undefined
  if (name === '//') return moved([-unit * factor, unit * factor], unit * factor)
  return name === '/' || name === '*'
    ? moved([0, 0], name === '/' ? unit * factor : unit / factor)
    : undefined
}

export function times(bounds: Bounds, factor: number): Bounds {
  return product(bounds, [factor, factor])
}

function product(left: Bounds, right: Bounds): Bounds {
  const corners = left.flatMap((a) => right.map((b) => a * b))
  return [Math.min(...corners), Math.max(...corners)]
}
