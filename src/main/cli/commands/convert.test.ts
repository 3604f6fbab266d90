import { readdirSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { startTarn } from '../../testing/command'
import { temporaryFolder } from '../../testing/fixtures'
import { databricks } from '../../testing/notebooks'

it('writes what it can, lists the rest, exits with 1, and overwrites nothing', async () => {
  const folder = temporaryFolder({
    'lake/Files/in/a.csv': 'n\n1\n',
    'job.py': databricks(
      'rows = spark.table("bronze.given")\nrows.write.saveAsTable("gold.copy")',
      'print(1)\nspark.sql(f"CREATE TABLE late AS SELECT {rows.count()} AS n")',
    ),
  })
  const convert = (...more: string[]) => startTarn(['convert', 'lake', 'job.py', ...more], {}, folder).ended

  const first = await convert('--pipeline', 'job', '--input', 'bronze.given=Files/in')
  expect(first.code).toBe(1)
  expect(first.stdout).toMatch(/given +source\n +copy +gold table/)
  expect(first.stderr).toMatch(/job\.py, cell 2, line 2: count\(\) collects .*\n +Left out: late/)
  expect(readdirSync(path.join(folder, 'lake/pipelines/job')).sort()).toEqual(['copy.sql', 'pipeline.yaml'])

  expect(await convert('--pipeline', 'JOB')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('already'),
  })
  expect(await convert('--pipeline', 'other', '--path', '/a=../b')).toMatchObject({ code: 2 })
})
