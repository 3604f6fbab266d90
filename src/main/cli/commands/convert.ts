import path from 'node:path'
import type { CellPlace, Conversion, ConvertedPart, Notebook } from '@shared/contract/convert'
import { TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import { withNewFolder } from '../open-workspace'
import type { Pair } from '../option-values'
import { note, print, showStatus } from '../terminal'

export interface ConvertOptions {
  pipeline: string
  path?: Pair[]
  input?: Pair[]
  set?: Pair[]
}

const ORDER = ['source', 'bronze', 'silver', 'gold', null, 'view']

export function convert(
  folder: string,
  files: string[],
  { pipeline, path: paths, input: inputs, set: values }: ConvertOptions,
  signal: AbortSignal,
): Promise<void> {
  return withNewFolder(folder, async (workspace) => {
    const read = await workspace.call('convert.read', { files: files.map((file) => ({ path: file })) })
    showStatus(`Converting ${plural(files.length, 'notebook')}…`)
    const request = { pipeline, ...read, paths, inputs, values }
    const conversion = await workspace.call('convert.preview', request, signal)
    const { parts, problems } = conversion
    if (parts.length > 0) {
      await workspace.call('convert.save', { pipeline, files: conversion.files })
      printParts(path.join(folder, 'pipelines', pipeline), conversion)
    }
    noteRemarks(conversion, [...read.notebooks, ...read.helpers])

    if (parts.length === 0)
      throw new TarnError(
        `${problems.length > 0 ? 'No table could be converted' : 'The notebooks save no table'}, so nothing was written.`,
      )
    if (problems.length > 0)
      throw new TarnError(`${plural(problems.length, 'thing')} could not be converted. The rest was written.`)
    note(`Build the tables with: tarn run ${folder} ${pipeline}`)
  })
}

function printParts(folder: string, { parts, parameters }: Conversion): void {
  const rank = ({ kind, layer }: ConvertedPart): number => ORDER.indexOf(kind === 'table' ? layer : kind)
  const rows = [
    ...[...parts]
      .sort((a, b) => rank(a) - rank(b))
      .map(({ name, kind, layer }) => [name, kind === 'table' ? `${layer} table` : kind] as const),
    ...parameters.map((name) => [name, 'parameter'] as const),
  ]
  const width = Math.max(...rows.map(([name]) => name.length))
  print(`Wrote ${folder}:`)
  for (const [name, kind] of rows) print(`  ${name.padEnd(width)}  ${kind}`)
}

function noteRemarks({ notes, problems }: Conversion, notebooks: Notebook[]): void {
  const where = ({ notebook, cell, line }: CellPlace): string =>
    `${notebooks[notebook]?.name}, cell ${cell + 1}${line > 1 ? `, line ${line}` : ''}`
  for (const { place, message } of notes) note(`note: ${where(place)}: ${message}`)
  for (const { place, message, hint, tables } of problems) {
    note(`not converted: ${where(place)}: ${message}${hint && ` ${hint}`}`)
    if (tables.length > 0) note(`  Left out: ${tables.join(', ')}`)
  }
}
