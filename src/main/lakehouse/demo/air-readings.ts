import { DAY_MS, type DemoFile, HOUR_MS, isoDate } from './demo-file'
import { Random } from './random'

/** Invented towns. `mean` and `swing` are the year's temperature in °C; the rest scale their pollution. */
const TOWNS = [
  { name: 'Alder Bay', mean: 12, swing: 11, traffic: 1, smoke: 1 },
  { name: 'Kiln Valley', mean: 17, swing: 10, traffic: 1.5, smoke: 0.55 },
  { name: 'Larch Ridge', mean: 6, swing: 13, traffic: 0.5, smoke: 0.3 },
]

const DAYS = 365
/** In days before today. */
const SMOKE_PEAK = 110
const OUTAGE = { from: 215, to: 206 }

type Town = (typeof TOWNS)[number]

interface Hour {
  time: number
  daysAgo: number
  /** From -1 to 1: midsummer, and mid-afternoon, are 1. */
  season: number
  sun: number
  /** Passing weather, around 0: high is still and clear, low is windy and wet. */
  calm: number
  celsius: number
}

/** A year of hourly readings in OpenWeather's units, with a wildfire's smoke and a monitor outage. */
export function* airReadings(today: number): Iterable<DemoFile> {
  const random = new Random(2)
  for (const town of TOWNS) {
    const hours = [...hoursOf(town, today, random)]
    const monitored = hours.filter(({ daysAgo }) => daysAgo > OUTAGE.from || daysAgo <= OUTAGE.to)
    const file = (folder: string, header: string, rows: Hour[], values: typeof pollution): DemoFile => ({
      path: `${folder}/${town.name.toLowerCase().replace(' ', '-')}-to-${isoDate(today)}.csv`,
      text: `city,dt,${header}\n${rows.map((hour) => `${town.name},${hour.time / 1000},${values(hour, random, town)}\n`).join('')}`,
    })
    yield file('air_pollution', 'co,no,no2,o3,so2,pm2_5,pm10,nh3', monitored, pollution)
    yield file(
      'historical_weather',
      'temp,temp_min,temp_max,humidity,pressure,wind_speed,weather_main',
      hours,
      weather,
    )
  }
}

function* hoursOf(town: Town, today: number, random: Random): Iterable<Hour> {
  let calm = 0
  let warmth = 0
  for (let time = today - DAYS * DAY_MS; time < today; time += HOUR_MS) {
    calm = 0.985 * calm + random.normal(0.16)
    warmth = 0.99 * warmth + random.normal(0.35)
    const season = Math.cos((2 * Math.PI * (time - Date.UTC(2000, 6, 20))) / (365.25 * DAY_MS))
    const sun = Math.cos((2 * Math.PI * (time - 15 * HOUR_MS)) / DAY_MS)
    const celsius = town.mean + town.swing * season + (4 + calm) * sun + warmth
    yield { time, daysAgo: (today - time) / DAY_MS, season, sun, calm, celsius }
  }
}

function pollution({ daysAgo, season, sun, calm }: Hour, random: Random, town: Town): string {
  // Exhaust peaks twice a day and lingers in still winter air, while ozone needs summer sun.
  const exhaust = town.traffic * Math.exp(0.4 * calm - 0.2 * season) * (1.3 - 0.6 * sun ** 2)
  const smoke = town.smoke * 150 * Math.exp(-(((daysAgo - SMOKE_PEAK) / 2.4) ** 2))
  const fine = 6 * exhaust + smoke
  const ozone = (58 + 18 * season) * (1 + 0.4 * sun) * Math.exp(0.13 * calm * town.traffic)
  return [
    170 + 90 * exhaust + 7 * smoke,
    2 * exhaust,
    19 * exhaust,
    ozone,
    3 * exhaust,
    fine,
    1.3 * fine + 5,
    1.2,
  ]
    .map((value) => (value * Math.exp(random.normal(0.08))).toFixed(2))
    .join()
}

function weather({ sun, calm, celsius }: Hour, random: Random): string {
  const kelvin = celsius + 273.15
  const temperatures = [kelvin, kelvin - random.between(0, 1), kelvin + random.between(0, 1)]
  const humidity = Math.min(100, Math.max(15, 66 - 12 * calm - 12 * sun + random.normal(3)))
  const wind = 3.5 * Math.exp(-0.35 * calm + random.normal(0.2))
  const falling = celsius < 0.5 ? 'Snow' : 'Rain'
  const condition = calm < -1 ? falling : calm < 0.2 ? 'Clouds' : 'Clear'
  return [
    ...temperatures.map((value) => value.toFixed(2)),
    Math.round(humidity),
    Math.round(1014 + 8 * calm),
    wind.toFixed(2),
    condition,
  ].join()
}
