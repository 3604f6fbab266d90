import { globSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { format, resolveConfig } from 'prettier'
import { expect, it } from 'vitest'
import { parse } from 'yaml'
import { resources } from '../../src/main/testing/lakehouse'
import { pipelineJsonSchema, schemaFaults } from './testing/json-schema'

it('is current: npm run schema writes it anew', async () => {
  const filepath = path.join(resources, 'pipeline.schema.json')
  const text = await format(JSON.stringify(pipelineJsonSchema()), {
    ...(await resolveConfig(filepath)),
    filepath,
  })
  await expect(text).toMatchFileSnapshot(filepath)
})

it('accepts every template', () => {
  const templates = globSync('templates/*/pipeline.yaml', { cwd: resources })
  expect(templates.length).toBeGreaterThanOrEqual(5)
  for (const file of templates) {
    expect(schemaFaults(parse(readFileSync(path.join(resources, file), 'utf8'))), file).toEqual([])
  }
})

it.each([
  ['title: A', "'format'"],
  ['{ format: 2 }', '.format'],
  ['{ format: 1, tabels: {} }', 'additional properties'],
  ['{ format: 1, trigger: { every: soon } }', '.trigger.every'],
  ['{ format: 1, sources: { a: { files: x, columns: { b: { type: text } } } } }', '.type'],
  ['{ format: 1, tables: { a: { layer: tin } } }', '.layer'],
  ['{ format: 1, tables: { a: { layer: gold, from: b, steps: [{ op: trim }] } } }', "'column'"],
  ['{ format: 1, charts: [{ title: A, table: a, x: b, y: 1 }] }', '.y'],
])('refuses %s', (yaml, fault) => {
  expect(schemaFaults(parse(yaml)).join('\n')).toContain(fault)
})
