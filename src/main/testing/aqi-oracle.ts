// EPA's index in exact fractions, with no SQL and none of the template's files.

export type Pollutant = 'pm2_5' | 'o3' | 'pm10' | 'no2' | 'so2' | 'co'

const MOLAR_MASSES: Partial<Record<Pollutant, bigint>> = { o3: 4800n, co: 2801n, no2: 4601n, so2: 6407n }
const INDEX_TOPS = [50, 100, 150, 200, 300, 500]
const CATEGORIES = ['Good', 'Moderate', 'Unhealthy for Sensitive Groups', 'Unhealthy', 'Very Unhealthy']

/** The top of each category in the 2024 edition, in steps, and in the order that settles ties. */
const TOPS = {
  pm2_5_24: [90, 354, 554, 1254, 2254, 3254],
  o3_8: [54, 70, 85, 105, 200],
  o3_1: [NaN, 124, 164, 204, 404, 604],
  pm10_24: [54, 154, 254, 354, 424, 604],
  no2_1: [53, 100, 360, 649, 1249, 2049],
  so2_1: [35, 75, 185, 304],
  so2_24: [NaN, NaN, NaN, 304, 604, 1004],
  co_8: [44, 94, 124, 154, 304, 504],
}

export type Steps = Partial<Record<keyof typeof TOPS, number | undefined>>

/** The truncated mean of µg/m³ readings of up to two decimals: in tenths for PM2.5 and CO's ppm, else whole. */
export function meanSteps(pollutant: Pollutant, readings: number[], needed = 1) {
  if (readings.length < needed) return undefined
  let top = readings.reduce((sum, value) => sum + BigInt(Math.round(value * 100)), 0n)
  let bottom = BigInt(readings.length) * 100n
  const mass = MOLAR_MASSES[pollutant]
  if (mass) [top, bottom] = [top * 2445n, bottom * mass]
  if (pollutant === 'pm2_5') top *= 10n
  if (pollutant === 'co') bottom *= 100n
  return Math.max(0, Number(top / bottom))
}

function indexOf(measure: keyof Steps, steps: number | undefined) {
  if (steps === undefined) return -1
  if ((measure === 'o3_1' && steps < 125) || (measure === 'so2_24' && steps < 305)) return -1
  if (measure === 'o3_8' && steps > 200) return 300
  if (measure === 'so2_1' && steps > 304) return 200
  const tops = TOPS[measure]
  const row = steps > tops.at(-1)! ? 5 : tops.findIndex((top) => steps <= top)
  const [low, indexLow] = row === 0 ? [0, 0] : [tops[row - 1]! + 1, INDEX_TOPS[row - 1]! + 1]
  return indexLow + Math.round(((INDEX_TOPS[row]! - indexLow) * (steps - low)) / (tops[row]! - low))
}

/** The AQI, its main pollutant and its category. */
export function worstOf(steps: Steps): [number, string, string] | [null, null, null] {
  const measures = Object.keys(TOPS) as (keyof Steps)[]
  const indices = measures.map((measure) => indexOf(measure, steps[measure]))
  const aqi = Math.max(...indices)
  if (aqi < 0) return [null, null, null]
  const category = CATEGORIES[INDEX_TOPS.findIndex((top) => aqi <= top)] ?? 'Hazardous'
  return [aqi, measures[indices.indexOf(aqi)]!.replace(/_\d+$/, ''), category]
}
