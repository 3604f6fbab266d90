import { expect, it } from 'vitest'
import { openLakehouse } from '../testing/lakehouse'
import { pipelineFiles } from '../testing/readings-pipeline'

async function watched(files: Record<string, string>) {
  const lake = await openLakehouse(files)
  const events: string[] = []
  lake.workspace.subscribe(({ type }) => events.push(type))
  lake.workspace.lakehouse.watch()
  await lake.call('tables.list', {})
  const told = async (...types: string[]) => {
    await expect.poll(() => events, { timeout: 10_000 }).toEqual(expect.arrayContaining(types))
    return events.splice(0)
  }
  return { lake, told }
}

it('tells of late row counts, and once of a burst of changes', async () => {
  const { lake, told } = await watched({ 'data/a1.jsonl': '{"n":1}\n' })
  await told('tables-counted')
  expect(await lake.call('tables.list', {})).toMatchObject([{ rows: 1 }])
  for (let index = 2; index <= 50; index++) lake.write({ [`data/a${index}.jsonl`]: '{"n":1}\n' })
  expect(await told('tables-changed')).toEqual(['tables-changed'])
})

it("tells of a new pipeline, and of another process's run", async () => {
  const { lake, told } = await watched({})
  lake.write(pipelineFiles('p', { t: { sql: 'SELECT 1 AS n' } }))
  await told('pipelines-changed')
  await (await openLakehouse({}, lake.root)).run()
  await told('tables-changed', 'runs-changed')
})
