import type { ImportPreview, Placement } from '@shared/contract/import'
import { tableNameSchema } from '@shared/pipeline/names'
import { plural } from '@shared/plural'
import { useQueries } from '@tanstack/react-query'
import { call } from '../api/call'
import { faultIn } from '../save-table/table-options'
import { type Draft, placementsRequest, previewRequest } from './draft'

export interface DraftState {
  status: 'reading' | 'ready' | 'warning' | 'blocked'
  summary: string
}

/** Whether each draft can be carried out. The panes read the same answers from the cache. */
export function useDraftStates(drafts: readonly Draft[]): DraftState[] {
  const answers = useQueries({
    queries: drafts.map((draft) => {
      const { destination } = draft
      const [name, input] =
        destination.kind === 'add'
          ? (['import.placements', placementsRequest(draft, destination.source)] as const)
          : (['import.preview', previewRequest(draft)] as const)
      return {
        queryKey: [name, input],
        queryFn: ({ signal }: { signal: AbortSignal }) => call(name, input, signal),
        enabled: destination.kind !== 'skip',
        gcTime: 0,
      }
    }),
  })
  return drafts.map((draft, index) => {
    const { data, error } = answers[index] ?? {}
    if (draft.destination.kind === 'skip') return { status: 'ready', summary: 'Not imported' }
    if (error) return { status: 'blocked', summary: 'Cannot be read' }
    if (!data) return { status: 'reading', summary: 'Reading…' }
    return Array.isArray(data) ? additionState(draft, data) : tableState(draft, data)
  })
}

function additionState({ choices }: Draft, placements: Placement[]): DraftState {
  if (placements.some(({ id, state }) => state === 'clash' && !choices[id]))
    return { status: 'blocked', summary: 'Needs an answer' }
  if (placements.some(({ missing }) => missing.length > 0))
    return { status: 'warning', summary: 'Lacks columns' }
  return { status: 'ready', summary: `Gets ${plural(placements.length, 'file')}` }
}

function tableState({ table, files, leftOut }: Draft, preview: ImportPreview): DraftState {
  const { problem, counts, columns, notices } = preview
  if (problem) return { status: 'blocked', summary: problem.question ? 'Needs an answer' : 'Cannot be read' }
  if (faultIn(tableNameSchema, table)) return { status: 'blocked', summary: 'Needs another name' }
  if (columns.every(({ name }) => leftOut.includes(name)))
    return { status: 'blocked', summary: 'Needs a column' }
  const size = files.length > 1 ? plural(files.length, 'file') : plural(counts?.rows ?? 0, 'row')
  if (counts?.rejected) return { status: 'warning', summary: `${size}, ${counts.rejected} rejected` }
  return { status: notices.length > 0 ? 'warning' : 'ready', summary: size }
}
