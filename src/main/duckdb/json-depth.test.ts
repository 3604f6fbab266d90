import { expect, it } from 'vitest'
import { openLakehouse, stepOf } from '../testing/lakehouse'
import { pipelineFiles } from '../testing/readings-pipeline'

const objects = (levels: number) => '{"a":'.repeat(levels) + '1' + '}'.repeat(levels)
const TOO_DEEP = 'A JSON value is nested more than 1,000 levels deep.'

it('refuses a JSON value that would overflow the stack, and carries on', async () => {
  const lake = await openLakehouse({
    'Files/deep.txt': objects(100_000),
    ...pipelineFiles('p', {
      shapes: { sql: "SELECT json_structure(content)::VARCHAR AS shape FROM read_text('Files/deep.txt')" },
    }),
  })
  for (const call of [
    'json_structure(content)',
    'main.json_structure(content::JSON)',
    'content.json_structure()',
    'json_group_structure(content::JSON)',
    'json_contains(content, content)',
    "json_merge_patch('{}', '{}', content)",
    "from_json('[]', repeat('[', 100000) || repeat(']', 100000))",
    'content::JSON::VARIANT',
    'TRY_CAST((content)::JSON AS variant) IS NULL',
    '{list: [content::JSON]}::VARIANT',
  ])
    await expect(lake.query(`SELECT ${call} FROM read_text('Files/deep.txt')`), call).rejects.toThrow(
      TOO_DEEP,
    )
  const [run] = await lake.attempt()
  expect(stepOf(run!, 'shapes').error?.message).toContain(TOO_DEEP)
})

it('leaves the answers and the names for other values as they are', async () => {
  const lake = await openLakehouse()
  const wide = JSON.stringify(Array.from({ length: 2000 }, () => ({ text: '\\"[[[' })))
  const deepest = objects(1000)
  for (const [call, value] of [
    [`json_structure('${wide}')`, '[{"text":"VARCHAR"}]'],
    [`json_structure('${deepest}')`, deepest.replace('1', '"UBIGINT"')],
    ['json_structure(NULL)', null],
    ['json_contains([1, 2], 2::JSON)', 'true'],
    [`json_merge_patch('{"a":1,"b":2}', '{"b":null}', {c: 3})`, '{"a":1,"c":3}'],
    [`from_json('{"a":"7"}', '{"a":"INT"}').a`, 7],
    [`variant_typeof('${deepest}'::JSON::VARIANT)`, 'OBJECT(a)'],
    ["variant_typeof(repeat('[', 5000)::VARIANT)", 'VARCHAR'],
    ['(1 + 2)::VARIANT::INT', 3],
  ] as const)
    expect(await lake.tuples(`SELECT ${call} AS answer`)).toEqual([[value]])
  await expect(lake.query(`SELECT json_structure('${objects(1001)}')`)).rejects.toThrow(TOO_DEEP)
  expect(await lake.query("SELECT json_structure(j), j::VARIANT FROM (SELECT '1'::JSON AS j)")).toEqual([
    { 'json_structure(j)': '"UBIGINT"', 'CAST(j AS VARIANT)': '1' },
  ])
})
