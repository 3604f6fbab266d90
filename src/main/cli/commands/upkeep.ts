import type { TableOutcome } from '@shared/contract/upkeep'
import { describeProblem, TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import { listing } from '../listing'
import { withFolder } from '../open-workspace'
import { printable } from '../printable'
import { note, print } from '../terminal'

export interface VacuumOptions {
  dryRun?: boolean
  retain?: string
}

const NO_TABLES = 'No pipeline has written a table in this folder.'

export async function optimize(
  folder: string,
  table: string | undefined,
  signal: AbortSignal,
): Promise<void> {
  const outcomes = await withFolder(folder, (workspace) =>
    workspace.call('upkeep.optimize', { table }, signal),
  )
  if (outcomes.length === 0) return note(NO_TABLES)
  print(
    listing(outcomes, {
      Table: (outcome) => outcome.table,
      'Files before': ({ result }) => result?.filesBefore ?? null,
      'Files after': ({ result }) => result?.filesAfter ?? null,
    }),
  )
  reportFailures(outcomes, 'optimized')
}

export async function vacuum(
  folder: string,
  table: string | undefined,
  { dryRun = false, retain }: VacuumOptions,
  signal: AbortSignal,
): Promise<void> {
  const outcomes = await withFolder(folder, (workspace) =>
    workspace.call('upkeep.vacuum', { table, dryRun, retain }, signal),
  )
  if (outcomes.length === 0) return note(NO_TABLES)
  const files = outcomes.flatMap(({ result }) => result?.files ?? [])
  if (dryRun && files.length > 0) print(`${files.map(printable).join('\n')}\n`)
  print(
    listing(outcomes, {
      Table: (outcome) => outcome.table,
      [dryRun ? 'Would delete' : 'Deleted']: ({ result }) => result?.files.length ?? null,
      Bytes: ({ result }) => result?.bytes ?? null,
      'Within retention': ({ result }) => result?.retainedFiles ?? null,
      'Their bytes': ({ result }) => result?.retainedBytes ?? null,
    }),
  )
  if (dryRun) note('This was a dry run: nothing was deleted.')
  reportFailures(outcomes, 'vacuumed')
}

function reportFailures(outcomes: readonly TableOutcome<unknown>[], done: string): void {
  const failures = outcomes.flatMap(({ table, error }) =>
    error ? `${table}: ${describeProblem(error)}` : [],
  )
  for (const failure of failures) note(failure)
  if (failures.length > 0) throw new TarnError(`${plural(failures.length, 'table')} could not be ${done}.`)
}
