import type { VerifiedTable } from '@shared/contract/refresh'
import { describeVerified } from '@shared/describe-verified'
import { describeProblem, TarnError } from '@shared/errors'
import { listing } from '../listing'
import { withFolder } from '../open-workspace'
import { note, print, printJson, showStatus } from '../terminal'

export async function verify(
  folder: string,
  pipelines: string[],
  { json }: { json?: boolean },
  signal: AbortSignal,
): Promise<void> {
  showStatus('Recomputing…')
  const tables = await withFolder(folder, (workspace) =>
    workspace.call('refresh.verify', { pipelines }, signal),
  )
  if (json) printJson(tables)
  for (const table of tables) {
    if (!json) print(describe(table))
    if (table.error) note(`  error: ${describeProblem(table.error)}`)
  }

  const names = (status: VerifiedTable['status']): string =>
    tables.flatMap((each) => (each.status === status ? each.table || each.pipeline : [])).join(', ')
  if (names('different'))
    throw new TarnError(`Stored rows differ from the recomputed ones in ${names('different')}.`)
  if (names('failed')) throw new TarnError(`${names('failed')} could not be verified.`)
}

function describe(verified: VerifiedTable): string {
  const { pipeline, table, columns, differences, missingRows, extraRows } = verified
  const rows = listing(differences, {
    ' ': ({ side }) => side,
    // The space keeps a column that is named by a number in its place among an object's keys.
    ...Object.fromEntries(columns.map((name, index) => [`${name} `, ({ cells }) => cells[index] ?? 'NULL'])),
  })
  const unlisted = missingRows + extraRows - differences.length
  const details = [
    ...(differences.length > 0 ? rows.split('\n') : []),
    ...(unlisted > 0 ? [`… and ${unlisted.toLocaleString('en-US')} more`] : []),
    ...(verified.note ? [verified.note] : []),
  ]
  return [`${table || pipeline}: ${describeVerified(verified)}`, ...details.map((line) => `  ${line}`)].join(
    '\n',
  )
}
