import type { AddedFiles } from '@shared/contract/import'
import type { Run } from '@shared/contract/runs'
import { plural } from '@shared/plural'
import { useMutation, type UseMutationResult } from '@tanstack/react-query'
import { useEffect, useRef } from 'react'
import { call } from '../api/call'
import { useNavigate } from '../app/navigation'
import { changedTable, problemOf } from '../runs/run-facts'
import { toast, toastError } from '../ui/toast-store'
import { type Draft, incomingOf, newTableOf } from './draft'

interface Work {
  drafts: Draft[]
  /** For the new tables. */
  pipeline: string
  /** Those to run once files have been added. */
  fed: string[]
}

/**
 * Makes the new tables, adds the other files to their sources, and runs what those feed.
 * `onDone` hears of the drafts that are carried out, so that a failure of later ones does not repeat them.
 */
export function useImport(
  onDone: (drafts: Draft[]) => void,
  onClose: () => void,
): UseMutationResult<void, Error, Work> {
  const navigate = useNavigate()
  const controller = useRef<AbortController>(null)
  useEffect(() => () => controller.current?.abort(), [])

  async function createTables(drafts: Draft[], pipeline: string, signal: AbortSignal): Promise<void> {
    const tables = drafts.map(newTableOf)
    const { run, skipped } = await call('import.createAll', { pipeline, tables }, signal)
    const steps = run.steps.filter((step) => tables.some(({ table }) => table === step.table))
    const rows = steps.reduce((sum, { rowsOut }) => sum + rowsOut, 0)
    const into = tables.length > 1 ? plural(tables.length, 'table') : tables[0]?.table
    toast(`Imported ${plural(rows, 'row')} into ${into}.`, [
      ...rejections([{ ...run, steps }]),
      ...(skipped.length > 0 ? [`Skipped as copies of other files: ${skipped.join(', ')}.`] : []),
    ])
    if (tables[0]) navigate({ screen: 'table', name: tables[0].table })
  }

  /** Outlives the dialog, as any run outlives its screen. */
  async function load(added: AddedFiles['added'], pipelines: string[]): Promise<void> {
    const runs = await call('runs.start', { pipelines })
    const failed = runs.find((run) => problemOf(run))
    const changed = runs.flatMap(({ steps }) => steps).filter(changedTable)
    // The pipeline's screen has the error, and the forms that put it right.
    if (failed) navigate({ screen: 'pipeline', name: failed.pipeline })
    else
      toast(
        `Added ${plural(added.length, 'file')}, and updated ${plural(changed.length, 'table')}.`,
        rejections(runs),
      )
  }

  return useMutation({
    async mutationFn({ drafts, pipeline, fed }: Work) {
      controller.current = new AbortController()
      const { signal } = controller.current
      const done = drafts.filter(({ destination }) => destination.kind === 'new')
      const added: string[] = []
      let isAdding = false
      if (done.length > 0) await createTables(done, pipeline, signal)
      try {
        for (const draft of drafts) {
          if (draft.destination.kind !== 'add') continue
          isAdding = true
          const addition = { source: draft.destination.source, files: incomingOf(draft) }
          added.push(...(await call('import.addFiles', addition, signal)).added)
          done.push(draft)
        }
      } catch (error) {
        onDone(done)
        throw error
      } finally {
        if (added.length > 0) load(added, fed).catch(toastError)
      }
      if (isAdding && added.length === 0) toast('No files were added.')
      onClose()
    },
  })
}

function rejections(runs: readonly Run[]): string[] {
  return runs
    .flatMap(({ steps }) => steps)
    .filter(({ rowsRejected }) => rowsRejected > 0)
    .map(({ table, rowsRejected }) => `${table} rejected ${plural(rowsRejected, 'row')}.`)
}
