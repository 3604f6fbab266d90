import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { temporaryFolder } from '../../testing/fixtures'
import { databricks } from '../../testing/notebooks'
import { parseNotebook } from './parse-notebook'
import { readNotebooks } from './read-notebooks'

const cells = (name: string, text: string) =>
  parseNotebook(name, text).cells.map(({ kind, code }) => [kind, code.trim()])

describe('reading notebooks', () => {
  it("splits Databricks' source files, in either language", () => {
    const python = databricks(
      '%md\n# Title',
      'x = 1\n%pip install a',
      '%sql SELECT 1',
      '%sh ls',
      '%scala\nval a = 1',
    )
    expect(cells('a.py', python.replaceAll('\n', '\r\n'))).toEqual([
      ['text', '# Title'],
      ['python', 'x = 1\npass'],
      ['sql', 'SELECT 1'],
      ['shell', 'ls'],
      ['Scala', 'val a = 1'],
    ])
    const sql =
      '-- Databricks notebook source\nSELECT 1\n\n-- COMMAND ----------\n\n-- DBTITLE 1,Next\n-- MAGIC %python\n-- MAGIC if x:\n-- MAGIC   y()'
    expect(cells('a.sql', sql)).toEqual([
      ['sql', 'SELECT 1'],
      ['python', 'if x:\n  y()'],
    ])
  })

  it("splits Fabric's source files, and notes their lakehouse", () => {
    const cell = (mark: string, text: string) => `# ${mark} ********************\n\n${text}\n\n`
    const text =
      cell('METADATA', '# META { "default_lakehouse_name": "Sales" }') +
      cell('PARAMETERS CELL', 'size = 1') +
      cell('MARKDOWN', '# %sql is a magic') +
      cell('CELL', '# MAGIC %%sql\n# MAGIC SELECT 1') +
      cell('CELL', 'drop()') +
      cell('METADATA', '# META { "language": "python", "frozen": true }') +
      cell('CELL', '%run setup {"size": 2}')
    expect(cells('notebook-content.py', text).map(([kind]) => kind)).toEqual([
      'parameters',
      'text',
      'sql',
      'text',
      'run',
    ])
    expect(parseNotebook('n.py', text)).toMatchObject({
      lakehouse: 'Sales',
      cells: { 4: { code: 'setup', arguments: { size: 2 } } },
    })
  })

  it('takes the language of a Jupyter cell from its magic, itself or its notebook', () => {
    const code = (source: string, metadata = {}) => ({ cell_type: 'code', source: [source], metadata })
    const text = JSON.stringify({
      metadata: { language_info: { name: 'sql' } },
      cells: [
        code('SELECT 1'),
        code('%%pyspark\nx'),
        code('y', { microsoft: { language: 'python' }, tags: ['parameters'] }),
      ],
    })
    expect(cells('a.ipynb', text)).toEqual([
      ['sql', 'SELECT 1'],
      ['python', 'x'],
      ['parameters', 'y'],
    ])
  })

  it("reads Synapse's JSON, and a notebook that Fabric exported as a script", () => {
    const properties = { metadata: {}, cells: [{ cell_type: 'code', source: ['%%sql\r\n', 'SELECT 1'] }] }
    expect(cells('a.json', JSON.stringify({ name: 'a', properties }))).toEqual([['sql', 'SELECT 1']])
    const magic = '# The command is not a standard IPython magic command.\n# %%sql\n# SELECT 2'
    expect(cells('a.py', `# In[1]:\n\nx = 1\n\n# In[ ]:\n\n${magic}\n`)).toEqual([
      ['python', 'x = 1'],
      ['sql', 'SELECT 2'],
    ])
  })

  it('refuses what is no notebook, by name', async () => {
    expect(() => parseNotebook('a.ipynb', '{"cells": 1}')).toThrow('a.ipynb is not a Jupyter notebook')
    expect(() => parseNotebook('a.csv', '')).toThrow('a.csv is not a notebook')
    await expect(readNotebooks([{ path: 'absent.py' }])).rejects.toThrow('no notebook at absent.py')
  })

  it('brings the files that a notebook runs or imports, and no others', async () => {
    const folder = temporaryFolder({
      'jobs/main.py': databricks(
        '%run "../shared/set up" $size="2"',
        'import os\nfrom lib.names import clean\nfrom tools import (first,\n  second)',
        '%run ./notes.txt',
      ),
      'shared/set up.py': databricks('%run ../jobs/main'),
      'lib/names.py': '',
      'src/tools/second.py': '',
      'jobs/notes.txt': '',
      'jobs/other.py': '',
    })
    const { helpers } = await readNotebooks([{ path: path.join(folder, 'jobs/main.py') }])
    expect(helpers.map(({ name }) => path.basename(name))).toEqual(['set up.py', 'names.py', 'second.py'])
  })
})
