import { readdirSync } from 'node:fs'
import path from 'node:path'
import { drop } from './support/files'
import { expectFirstRows } from './support/grid'
import { button, lastRun, show } from './support/screens'
import { sqlEditor } from './support/sql'
import { expect, test } from './support/test'

const BRONZE = `# Databricks notebook source
from pyspark.sql import functions as F
orders = spark.read.csv("/Volumes/main/raw/orders.csv", header=True, inferSchema=True)

# COMMAND ----------

import importlib
js = importlib.import_module("js")
# The window's own process keeps the guard too.
assert not any(hasattr(js, name) for name in ("process", "require", "fetch"))
orders.write.saveAsTable(dbutils.widgets.get("schema") + ".orders")

# COMMAND ----------

shout = F.udf(lambda text: text.upper())
orders.select(shout("shop")).write.saveAsTable("loud")
`
const GOLD = 'CREATE TABLE gold.totals AS SELECT shop, sum(amount) AS total FROM bronze.orders GROUP BY shop'
/** Python starts slowly on an Electron that cannot load its snapshot. */
const PYTHON = { timeout: 90_000 }

test('dropped notebooks are placed, reviewed and run, and pasted Spark SQL is converted', async ({
  launch,
  temporaryFolder,
}) => {
  test.slow()
  const folder = temporaryFolder({ 'Files/shop/orders.csv': 'shop,amount\nNorth,2\nNorth,5\n' })
  const outside = temporaryFolder({ 'a_gold.sql': GOLD, 'b_bronze.py': BRONZE })
  const { page } = await launch({ folder })
  await expect(button(page, 'Convert notebooks')).toBeVisible()
  await drop(page, path.join(outside, 'a_gold.sql'), path.join(outside, 'b_bronze.py'))

  const dialog = page.getByRole('dialog', { name: 'Convert notebooks' })
  const convert = dialog.getByRole('button', { name: 'Convert', exact: true })
  await expect(dialog.getByRole('listitem')).toHaveText([/b_bronze/, /a_gold/])
  await expect(dialog).toContainText('A notebook is a program')
  await dialog.getByLabel('Pipeline name').fill('shop')
  await convert.click()
  await expect(dialog.getByLabel('Path 1', { exact: true })).toHaveValue('/Volumes/main/raw', PYTHON)
  await expect(dialog.getByLabel('Place of path 1')).toHaveValue('Files/shop')
  await expect(dialog.getByLabel('Setting 1', { exact: true })).toHaveValue('schema')
  await dialog.getByLabel('Value of setting 1').fill('bronze')
  await convert.click()

  await expect(dialog.getByRole('status')).toContainText(/2 tables.*1 not converted/, PYTHON)
  await expect(dialog.getByRole('alert')).toContainText(/UDF.*Left out: loud/)
  await expect(dialog.getByRole('region', { name: 'a_gold.sql' })).toContainText(/CREATE TABLE.*FROM orders/s)
  expect(readdirSync(folder)).toEqual(['Files'])
  await dialog.getByRole('button', { name: 'Save and run' }).click()
  await expect(lastRun(page)).toContainText('Succeeded')

  await show(page, 'SQL')
  await sqlEditor(page).fill('SELECT concat(`shop`, NULL) AS a, cast(total / 2 AS int) AS b FROM gold.totals')
  await button(page, 'Convert Spark SQL').click()
  const sql = page.getByRole('dialog', { name: 'Convert Spark SQL' })
  await sql.getByRole('button', { name: 'Convert', exact: true }).click()
  await expect(sql.getByRole('button', { name: 'Use this SQL' })).toBeVisible(PYTHON)
  await sql.getByRole('button', { name: 'Use this SQL' }).click()
  await button(page, 'Run').click()
  await expectFirstRows(page, [[null, '3']])
})
