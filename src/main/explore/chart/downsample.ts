// Each function gives a SELECT of the `id`s to keep from the table `points(id, at, …)`. Points are only
// ever chosen, never averaged, so whatever is drawn is a true value at its true place.

export const MAX_POINTS = 2000

/**
 * M4 (Jugel et al., VLDB 2014): of each slice of the x axis, the first, the last, and the lowest and highest
 * of each track.
 */
export function keepPeaks(tracks: readonly string[], along: string): string {
  const picks = [
    'arg_min(id, "at")',
    'arg_max(id, "at")',
    ...tracks.flatMap((track) => [`arg_min(id, ${track})`, `arg_max(id, ${track})`]),
  ]
  const slices = Math.floor(MAX_POINTS / picks.length)
  return `SELECT unnest([${picks.join(', ')}]) FROM points GROUP BY ${slice(along, slices)}`
}

/** For a cloud, whose inside M4 would hollow out: of each cell of a grid, the point furthest from the middle. */
export function keepSpread(tracks: readonly string[]): string {
  const side = Math.floor(Math.sqrt(MAX_POINTS / tracks.length))
  return tracks
    .map(
      (
        track,
      ) => `SELECT arg_max(id, abs(${track} - (SELECT min(${track}) / 2 + max(${track}) / 2 FROM points)))
        FROM points WHERE ${track} IS NOT NULL GROUP BY ${slice('"at"', side)}, ${slice(track, side)}`,
    )
    .join(' UNION ALL ')
}

/** For categories, which have no order to slice. */
export function keepLargest(tracks: readonly string[]): string {
  const sizes = tracks.map((track) => `abs(${track})`)
  return `SELECT id FROM points ORDER BY greatest(${sizes.join(', ')}) DESC NULLS LAST, x LIMIT ${MAX_POINTS}`
}

/** For a calendar, where each day has a place of its own. */
export function keepLatest(): string {
  return `SELECT id FROM points ORDER BY x DESC LIMIT ${MAX_POINTS}`
}

function slice(value: string, count: number): string {
  const width = `(SELECT nullif(max(${value}) - min(${value}), 0) / ${count} FROM points)`
  return `least(floor((${value} - (SELECT min(${value}) FROM points)) / ${width}), ${count - 1})`
}
