import type { Addition, Corrections, Incoming, NewTable } from '@shared/contract/import'
import type { Staged, WaitingFile } from './staging'

/** What is to become of some files that have the same headers. */
export interface Draft {
  /** The first is the one that is previewed. */
  files: [WaitingFile, ...WaitingFile[]]
  /** The sources whose files they look like. */
  alike: string[]
  destination: { kind: 'new' | 'skip' } | { kind: 'add'; source: string }
  table: string
  corrections: Corrections
  names: ReadonlyMap<string, string>
  leftOut: string[]
  /** By the id of a file whose name or bytes the source has already. */
  choices: Record<string, Incoming['choice']>
}

export const draftId = ({ files }: Draft): string => files[0].id

const untouched = { corrections: { settings: {}, types: [] }, names: new Map(), leftOut: [], choices: {} }

export function firstDrafts({ files, groups }: Staged): Draft[] {
  const byId = new Map(files.map((file) => [file.id, file]))
  return groups.map(({ ids, table, alike, source }) => ({
    ...untouched,
    files: ids.map((id) => byId.get(id)) as Draft['files'],
    destination: source ? { kind: 'add', source } : { kind: 'new' },
    table,
    alike,
  }))
}

/** For files that only happen to share their headers. */
export function draftForEachFile(draft: Draft): Draft[] {
  return draft.files.map((file) => ({ ...draft, files: [file], table: file.suggestedTable }))
}

export function incomingOf({ files, choices }: Pick<Draft, 'files'> & Partial<Draft>): Incoming[] {
  return files.map(({ id, folder }) => ({ id, folder, choice: choices?.[id] }))
}

export function previewRequest(draft: Draft): Corrections & { id: string } {
  return { id: draftId(draft), ...draft.corrections }
}

/** Without the choices, which change no placement. */
export function placementsRequest({ files }: Draft, source: string): Addition {
  return { source, files: incomingOf({ files }) }
}

export function newTableOf(draft: Draft): NewTable {
  const { table, corrections, names, leftOut, files } = draft
  const renamed = [...names].map(([column, name]) => ({ column, name }))
  return { table, ...corrections, names: renamed, leftOut, files: incomingOf({ files }) }
}
