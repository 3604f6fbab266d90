import { readdirSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isDataFile } from '../../../shared/data-names'
import { hasShared, sharedFolder } from '../../testing/fixtures'
import { openLakehouse } from '../../testing/lakehouse'

const samples = path.join(sharedFolder, 'samples')
const TYPES = { long: 'BIGINT', double: 'DOUBLE', string: 'VARCHAR', date: 'DATE', timestamp: 'TIMESTAMP' }

/** Rows, and columns by type, found with Python's csv and json modules. For Parquet, from its footer and SOURCES.md. */
const expected: Record<string, [number, Partial<Record<keyof typeof TYPES, string>>]> = {
  'air/air_pollution/open_weather_air_pollution.json': [
    8545,
    {
      double:
        'components_co components_nh3 components_no components_no2 components_o3 components_pm10 components_pm2_5 components_so2 coord_lat coord_lon main_aqi',
      long: 'dt',
    },
  ],
  'air/flat/air_pollution_5_cities_7_days.csv': [
    905,
    {
      long: 'aqi',
      string: 'city',
      double: 'co lat lon no2 o3 pm10 pm2_5 so2',
      date: 'date',
      timestamp: 'datetime',
    },
  ],
  'air/flat/air_pollution_data.csv': [
    1944,
    { double: 'co nh3 no no2 o3 pm10 pm2_5 so2', timestamp: 'dt', long: 'main_aqi' },
  ],
  'air/flat/openweather.csv': [
    10216,
    {
      string: 'city_name grnd_level sea_level weather_description weather_icon weather_main',
      long: 'clouds_all dt humidity pressure timezone visibility weather_id wind_deg',
      double:
        'dew_point feels_like lat lon rain_1h rain_3h snow_1h snow_3h temp temp_max temp_min wind_gust wind_speed',
      timestamp: 'dt_iso',
    },
  ],
  'air/historical_weather/2025-02-12_to_2025-02-19.json': [
    169,
    {
      double:
        'calctime main_feels_like main_temp main_temp_max main_temp_min rain_1h snow_1h snow_3h wind_gust wind_speed',
      long: 'city_id clouds_all cnt dt main_humidity main_pressure wind_deg',
      string: 'cod message weather',
    },
  ],
  'air/historical_weather/2025-02-19_to_2025-02-26.json': [
    169,
    {
      double: 'calctime main_feels_like main_temp main_temp_max main_temp_min snow_1h wind_gust wind_speed',
      long: 'city_id clouds_all cnt dt main_humidity main_pressure wind_deg',
      string: 'cod message weather',
    },
  ],
  'bikes/day.csv': [
    731,
    {
      double: 'atemp hum temp windspeed',
      long: 'casual cnt holiday instant mnth registered season weathersit weekday workingday yr',
      date: 'dteday',
    },
  ],
  'bikes/hour.csv': [
    17379,
    {
      double: 'atemp hum temp windspeed',
      long: 'casual cnt holiday hr instant mnth registered season weathersit weekday workingday yr',
      date: 'dteday',
    },
  ],
  'bikes/iot_devices.json': [
    8000,
    {
      long: 'battery_level c02_level device_id humidity temp timestamp',
      string: 'cca2 cca3 cn device_name ip lcd scale',
      double: 'latitude longitude',
    },
  ],
  'stocks/btc_trades.csv': [5882, { double: 'amount price', string: 'side symbol', timestamp: 'timestamp' }],
  'stocks/nasdaq_trades.csv': [
    14842,
    {
      double: 'change changePercent dayVolume price',
      string: 'exchange id',
      long: 'marketHours priceHint quoteType',
      timestamp: 'timestamp',
    },
  ],
  'temperatures/SeattleWeather.csv': [
    3653,
    {
      double: 'AWND PRCP SNOW SNWD WSF2 WSF5',
      date: 'DATE',
      long: 'FMTM TAVG TMAX TMIN WDF2 WDF5 WT01 WT02 WT03 WT04 WT05 WT08 WT09 WT13 WT14 WT16 WT17 WT18 WT22',
      string: 'NAME PGTM STATION',
    },
  ],
  'temperatures/daily-max-temperatures.csv': [3650, { date: 'Date', double: 'Temperature' }],
  'temperatures/daily-min-temperatures.csv': [3650, { date: 'Date', double: 'Temp' }],
  'stocks/XRP_ETH-trades.parquet': [
    12477,
    { long: 'timestamp', string: 'id type side', double: 'price amount cost' },
  ],
}

describe.skipIf(!hasShared)('the public samples', () => {
  it('are all listed here', () => {
    const files = readdirSync(samples, { recursive: true, encoding: 'utf8' }).filter(isDataFile)
    expect(files.map((file) => file.replaceAll(path.sep, '/')).sort()).toEqual(Object.keys(expected).sort())
  })

  it.each(Object.entries(expected))('%s imports with its rows and types', async (file, [rows, columns]) => {
    const lake = await openLakehouse()
    const { id } = await lake.call('import.stage', { path: path.join(samples, file) })
    const { run } = await lake.call('import.create', { id, table: 'sample' })
    expect(run.steps).toMatchObject([{ rowsOut: rows, rowsRejected: 0 }])
    expect(await lake.tuples('SELECT count(*) FROM sample')).toEqual([[rows]])

    const table = await lake.workspace.lakehouse.catalog.require('sample')
    const found = table.columns
      .filter(({ name }) => !name.startsWith('_'))
      .map(({ name, type }) => `${name} ${type}`)
    const wanted = Object.entries(columns).flatMap(([type, names]) =>
      names.split(' ').map((name) => `${name} ${TYPES[type as keyof typeof TYPES]}`),
    )
    expect(found.sort()).toEqual(wanted.sort())
  })
})
