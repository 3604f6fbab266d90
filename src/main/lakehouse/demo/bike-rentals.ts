import { DAY_MS, type DemoFile, isoDate } from './demo-file'
import { Random } from './random'
import { summer } from './summer'

/** Each day is a partition of the hourly table, and costs a file. */
const DAYS = 240

/** Rentals with commuter peaks, lazy weekends, seasons and rainy days. Weather runs from 0 to 1, as UCI's does. */
export function* bikeRentals(today: number): Iterable<DemoFile> {
  const random = new Random(3)
  const hours = ['dteday,weekday,workingday,weathersit,hr,temp,windspeed,cnt']
  const days = ['dteday,weekday,workingday,weathersit,temp,windspeed,cnt']
  for (let time = today - DAYS * DAY_MS; time < today; time += DAY_MS) {
    const weekday = new Date(time).getUTCDay()
    const isWorking = weekday % 6 !== 0
    const isRainy = random.next() < 0.12
    const temp = 0.5 + 0.25 * summer(time) + random.normal(0.04)
    const demand = (0.3 + 1.3 * temp) * (isRainy ? 0.55 : 1)
    const day = [isoDate(time), weekday, Number(isWorking), isRainy ? 3 : 1].join()
    const totals = { wind: 0, rides: 0 }
    for (let hour = 0; hour < 24; hour++) {
      const wind = Math.max(0, 0.16 + random.normal(0.14))
      const rides = Math.round(usualRides(hour, isWorking) * demand * random.between(0.85, 1.15))
      const warmth = temp + 0.06 * Math.cos((Math.PI * (hour - 15)) / 12)
      hours.push([day, hour, warmth.toFixed(2), wind.toFixed(4), rides].join())
      totals.wind += wind
      totals.rides += rides
    }
    days.push([day, temp.toFixed(2), (totals.wind / 24).toFixed(4), totals.rides].join())
  }
  yield { path: 'bike_sharing/hour.csv', text: `${hours.join('\n')}\n` }
  yield { path: 'bike_sharing/day.csv', text: `${days.join('\n')}\n` }
}

function usualRides(hour: number, isWorking: boolean): number {
  const peak = (at: number, width: number): number => Math.exp(-(((hour - at) / width) ** 2))
  return isWorking
    ? 6 + 420 * peak(8, 1.2) + 170 * peak(14, 5.5) + 400 * peak(17.5, 1.8)
    : 12 + 380 * peak(14, 5)
}
