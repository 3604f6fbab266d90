import { expect, test } from 'vitest'
import { convertedSparkFunctions, sparkSpellings } from '@shared/spark-spellings'
import { openLakehouse } from '../testing/lakehouse'

test('Spark’s functions get a spelling that DuckDB accepts, and a missing column names its table', async () => {
  const lake = await openLakehouse({ 'readings.csv': 'id\n1\n' })
  const run = (sql: string) => lake.call('sql.run', { id: 'q', sql })
  await expect(run('SELECT explode([1])')).rejects.toThrow(
    "explode is a function of Spark. In DuckDB's SQL, write unnest(items).",
  )
  await expect(run('SELECT r.gone FROM readings AS r')).rejects.toThrow(
    'readings (as r) has no column named "gone".',
  )

  const { functions } = await lake.call('sql.words', {})
  const lacking = [...sparkSpellings.keys(), ...convertedSparkFunctions]
  expect(lacking.filter((name) => functions.includes(name))).toEqual([])
  const row =
    "SELECT 1.5::DOUBLE x, 2 n, 'a' AS text, [1] items, current_date AS day, now()::TIMESTAMP AS time"
  await lake.workspace.lakehouse.database.withConnection({}, async (connection) => {
    for (const spelling of sparkSpellings.values())
      await expect(connection.columns(`SELECT ${spelling} FROM (${row})`), spelling).resolves.toBeDefined()
  })
})
