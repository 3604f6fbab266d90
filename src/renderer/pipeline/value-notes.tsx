import type { PipelineTable } from '@shared/contract/pipelines'
import { describeValueNote, widerTypeLabels } from '@shared/value-notes'
import { TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { useRunner } from '../runs/use-runner'
import { Button } from '../ui/button'
import { Section } from '../ui/section'

/** What the sources do not keep of their files, each with a button that changes pipeline.yaml and runs again. */
export function ValueNotes({ pipeline, tables }: { pipeline: string; tables: PipelineTable[] }): ReactNode {
  const widen = useAction('pipelines.widen')
  const { isRunning, run } = useRunner()
  const notes = tables.flatMap(
    ({ name, source }) => source?.valueNotes.map((note) => ({ ...note, source: name })) ?? [],
  )
  if (notes.length === 0) return null
  return (
    <Section title="Not loaded as written">
      <ul className="card max-h-80 divide-y overflow-y-auto">
        {notes.map((note) => {
          const { source, column, kind, wider, files } = note
          const label = wider ? widerTypeLabels[wider] : kind === 'new-column' && 'Add the column'
          const widening = { pipeline, source, column, file: files[0] ?? '', type: wider }
          return (
            <li
              key={`${source} ${column} ${kind}`}
              className="flex min-h-11 items-center gap-2.5 py-2 pr-2 pl-3.5"
            >
              <TriangleAlert className="shrink-0 text-warning" />
              <p className="min-w-0 flex-1 wrap-anywhere">{describeValueNote(note)}</p>
              {label && (
                <Button
                  disabled={isRunning || widen.isPending}
                  onClick={() => widen.mutate(widening, { onSuccess: () => run([pipeline]) })}
                >
                  {label}
                </Button>
              )}
            </li>
          )
        })}
      </ul>
    </Section>
  )
}
