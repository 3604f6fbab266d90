import { rmdir } from 'node:fs/promises'
import path from 'node:path'
import { type Corrections, correctionsSchema, type Imported } from '@shared/contract/import'
import { fromProblem, TarnError, toProblem } from '@shared/errors'
import { settingValue } from '@shared/pipeline/read-settings'
import { plural } from '@shared/plural'
import type { Workspace } from '../../lakehouse/workspace'
import { exists } from '../../system/files'
import { withNewFolder } from '../open-workspace'
import type { Pair } from '../option-values'
import { createRunReporter } from '../run-progress'
import { print } from '../terminal'

export interface ImportOptions {
  table: string
  type?: Pair[]
  encoding?: string
  delimiter?: string
  headerLine?: string
  headerRows?: string
  shortRows?: string
  orient?: string
  member?: string
  sheet?: string
  decimal?: string
  dateOrder?: string
  unnest?: string
  missing?: string[]
  timeZone?: string
}

const flagOf = (setting: PropertyKey): string => `--${String(setting).replaceAll('_', '-')}`

const shellWord = (value: string): string => (/^[\w-]+$/.test(value) ? value : JSON.stringify(value))

export async function importCommand(
  folder: string,
  file: string,
  options: ImportOptions,
  signal: AbortSignal,
): Promise<void> {
  const corrections = correctionsOf(options)
  const isNew = !(await exists(folder))
  async function work(workspace: Workspace): Promise<Imported> {
    const { id } = await workspace.call('import.stage', { path: path.resolve(file) }, signal)
    const report = createRunReporter()
    workspace.subscribe((event) => event.type === 'run-changed' && report(event.run))
    return workspace.call(
      'import.create',
      { id, table: options.table, trigger: 'cli', ...corrections },
      signal,
    )
  }
  const imported = await withNewFolder(folder, work).catch(async (error: unknown) => {
    if (isNew) await Promise.allSettled([rmdir(folder)])
    throw withFlagHint(error)
  })
  const { rowsOut = 0, rowsRejected = 0 } = imported.run.steps[0] ?? {}
  const rejected = rowsRejected > 0 ? `, and rejected ${plural(rowsRejected, 'row')}` : ''
  print(`Imported ${plural(rowsOut, 'row')} into ${imported.table}${rejected}.`)
  print(`To add more, put files like it in ${path.join(folder, imported.folder)} and use tarn run.`)
}

function correctionsOf({
  type = [],
  encoding,
  delimiter,
  headerLine,
  headerRows,
  shortRows,
  orient,
  member,
  sheet,
  decimal,
  dateOrder,
  unnest,
  missing,
  timeZone,
}: ImportOptions): Corrections {
  const checked = correctionsSchema.safeParse({
    settings: {
      encoding,
      // A tab is hard to type in a shell.
      delimiter: delimiter === 'tab' || delimiter === '\\t' ? '\t' : delimiter,
      header_line: headerLine && settingValue('header_line', headerLine),
      header_rows: headerRows && settingValue('header_rows', headerRows),
      short_rows: shortRows,
      orient,
      member,
      sheet,
      decimal,
      date_order: dateOrder,
      unnest,
      missing,
      time_zone: timeZone,
    },
    types: type.map(([column, name]) => ({ column, type: name })),
  })
  if (checked.success) return checked.data
  const { path: place = [], message } = checked.error.issues[0] ?? {}
  throw new TarnError(
    `${flagOf(place.findLast((key) => typeof key === 'string') ?? '')} is not valid. ${message}.`,
    { code: 'usage' },
  )
}

/** The reader's own hint speaks of pipeline.yaml, which does not exist yet. */
function withFlagHint(error: unknown): unknown {
  const problem = toProblem(error)
  if (!problem.question) return error
  const { setting, choices } = problem.question
  return fromProblem({
    ...problem,
    hint: `Add ${choices.map(({ value }) => `${flagOf(setting)} ${shellWord(value)}`).join(' or ')}${setting === 'time_zone' ? ', or name another zone, such as Europe/Berlin' : ''}.`,
  })
}
