import { expect } from 'vitest'
import type { RequestInput } from '@shared/contract'
import type { Files } from './fixtures'
import { openLakehouse, type TestLakehouse } from './lakehouse'

type Options = Pick<RequestInput<'convert.preview'>, 'paths' | 'inputs' | 'values'>

/** A Databricks source file with these cells. One that begins with a magic is written as Databricks writes it. */
export function databricks(...cells: string[]) {
  const written = cells.map((cell) => (cell.startsWith('%') ? cell.replace(/^/gm, '# MAGIC ') : cell))
  return `# Databricks notebook source\n${written.join('\n\n# COMMAND ----------\n\n')}\n`
}

/** Converts into the pipeline `converted`, and writes whatever could be. */
export async function convertInto(
  lake: TestLakehouse,
  files: RequestInput<'convert.read'>['files'],
  options: Options = {},
) {
  const read = await lake.call('convert.read', { files })
  const conversion = await lake.call('convert.preview', { pipeline: 'converted', ...read, ...options })
  if (conversion.parts.length > 0)
    await lake.call('convert.save', { pipeline: 'converted', files: conversion.files })
  return conversion
}

/** Converts notebooks that are given by name and text, and runs the pipeline. */
export async function convertAndRun(
  notebooks: Record<string, string>,
  data: Files = {},
  options: Options = {},
) {
  const lake = await openLakehouse(data)
  const files = Object.entries(notebooks).map(([name, text]) => ({ name, text }))
  const conversion = await convertInto(lake, files, options)
  if (conversion.parts.length > 0) await lake.run()
  return { lake, conversion, rows: (table: string) => lake.tuples(`FROM ${table} ORDER BY ALL`) }
}

/** As `convertAndRun`, where all must be converted. */
export async function convertWhole(...given: Parameters<typeof convertAndRun>) {
  const converted = await convertAndRun(...given)
  expect(converted.conversion.problems).toEqual([])
  return converted
}
