import type { Grain } from '@shared/chart-spec'
import { grainMs } from '@shared/grain'
import {
  type Bounds,
  grainNamed,
  intervalBounds,
  lengthOf,
  numberBounds,
  positionOf,
  times,
} from './time-spans'
import { constantText, type Value } from './values'

/**
 * How far in time a row reads. If a value has this reach, a row depends only on the input rows whose `column`
 * lies in the period that the value begins, widened by `back` and `ahead`. Where the value is null, so is theirs.
 */
export interface Reach {
  column: string
  /** Null where the value has not been truncated, and its period is one instant. */
  grain: Grain | null
  /** In milliseconds. They may overstate. */
  back: number
  ahead: number
  /** As much of them as the SQL spells out, in frames and in intervals that it adds. */
  stated: { back: number; ahead: number }
  /** Whether the value has been moved to another time zone. */
  isLocal: boolean
}

/** A RANGE frame. An absent offset is the current row. */
export interface Frame {
  order: Value
  isDescending: boolean
  preceding?: Value
  following?: Value
}

/** No zone has been further from UTC. */
const ZONE_MS = 16 * grainMs.hour

export function exactReach(column: string): Reach {
  return { column, grain: null, back: 0, ahead: 0, stated: { back: 0, ahead: 0 }, isLocal: false }
}

export function coarser(a: Grain | null, b: Grain): Grain {
  return a && grainMs[a] > grainMs[b] ? a : b
}

/** The reach of a call, given those of its operands. */
export function reachOfCall(
  { call }: Value,
  reachOf: (operand: Value) => Reach | undefined,
): Reach | undefined {
  const [first, second, third] = call?.operands ?? []
  if (!call || !first || third || call.node.try_cast) return undefined
  const { cast_type: type, function_name: name } = call.node
  if (type) {
    const reach = reachOf(first)
    if (type.id === 'DATE') return reach && (first.type === 'DATE' ? reach : truncated(reach, 'day'))
    return /^TIMESTAMP( WITH TIME ZONE)?$/.test(type.id) ? reach : undefined
  }
  if (!second) return undefined
  if (name === '+' || name === '-') {
    const reach = reachOf(first)
    const span = intervalBounds(second)
    return reach && span && shifted(reach, times(span, name === '+' ? 1 : -1), true)
  }

  const reach = reachOf(second)
  if (!reach) return undefined
  if (name === 'date_trunc' || name === 'datetrunc') {
    const grain = grainNamed(constantText(first))
    return grain && truncated(reach, grain)
  }
  if (name === 'timezone') {
    const zone = constantText(first)
    if (zone === undefined) return undefined
    return zone === 'utc' ? reach : { ...shifted(reach, [-ZONE_MS, ZONE_MS], false), isLocal: true }
  }
  const bucket = name === 'time_bucket' && intervalBounds(first)
  return bucket ? shifted(reach, [-bucket[1], 0], false) : undefined
}

/** The reach of `value` once a window has mixed the rows of a frame. Undefined if the frame is not bounded in it. */
export function reachOverFrame(value: Value, reach: Reach, frame: Frame): Reach | undefined {
  const position = positionOf(frame.order, value)
  if (!position) return undefined
  const { unit, offset } = position
  const length = (bound: Value | undefined): number | undefined => {
    if (!bound) return 0
    return unit === null ? intervalBounds(bound)?.[1] : times(numberBounds(bound) ?? [NaN, NaN], unit)[1]
  }
  const lengths = [length(frame.preceding), length(frame.following)]
  const [back = NaN, ahead = NaN] = frame.isDescending ? lengths.reverse() : lengths
  if (!(back >= 0 && ahead >= 0)) return undefined

  const [shortest, longest] = reach.grain ? lengthOf(reach.grain) : [0, 0]
  const widen = (span: number): number => {
    const distance = span + offset[1] - offset[0]
    // Truncated values lie whole periods apart.
    return shortest > 0 ? Math.floor(distance / shortest) * longest : distance
  }
  return {
    ...reach,
    back: reach.back + widen(back),
    ahead: reach.ahead + widen(ahead),
    stated: {
      back: reach.stated.back + Math.min(back, widen(back)),
      ahead: reach.stated.ahead + Math.min(ahead, widen(ahead)),
    },
  }
}

/** A reach that covers both, for one column. */
export function widest(a: Reach, b: Reach): Reach {
  return {
    column: a.column,
    grain: b.grain ? coarser(a.grain, b.grain) : a.grain,
    back: Math.max(a.back, b.back),
    ahead: Math.max(a.ahead, b.ahead),
    stated: { back: Math.max(a.stated.back, b.stated.back), ahead: Math.max(a.stated.ahead, b.stated.ahead) },
    isLocal: a.isLocal || b.isLocal,
  }
}

function truncated(reach: Reach, grain: Grain): Reach {
  if (grain !== 'week') return { ...reach, grain: coarser(reach.grain, grain) }
  // Every other grain fits whole into the next.
  const week = shifted(truncated(reach, 'day'), [-6 * grainMs.day, 0], false)
  return { ...week, stated: { ...week.stated, ahead: reach.stated.ahead + 6 * grainMs.day } }
}

function shifted(reach: Reach, [low, high]: Bounds, isStated: boolean): Reach {
  const { grain, back, ahead, stated } = reach
  return {
    ...reach,
    grain: null,
    back: back + high,
    ahead: ahead - low + (grain ? lengthOf(grain)[1] : 0),
    stated: isStated ? { back: stated.back + low, ahead: stated.ahead - high } : stated,
  }
}
