import type { ColumnNote } from '@shared/contract/pipelines'
import { plural } from '@shared/plural'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { useRunner } from '../runs/use-runner'
import { Button } from '../ui/button'

/** A value from each file's name makes a note for each file. */
const FIRST_SHOWN = 4
const NAMED_FILES = 50

interface Props {
  pipeline: string
  source: string
  notes: ColumnNote[]
}

/** Which loaded files took a default for a column, and which have two headers for one, with the means to choose. */
export function ColumnNotes({ pipeline, source, notes }: Props): ReactNode {
  const [showsAll, setShowsAll] = useState(false)
  const configure = useAction('pipelines.configure')
  const { isRunning, run } = useRunner()
  if (notes.length === 0) return null

  const choose = (column: string, value: string): void =>
    configure.mutate(
      { pipeline, fixes: [{ source, column, setting: 'header', value }] },
      { onSuccess: () => run([pipeline]) },
    )

  return (
    <ul aria-label={`Columns of ${source}`} className="mt-1.5 space-y-1.5 pl-5.5">
      {notes.slice(0, showsAll ? undefined : FIRST_SHOWN).map((note) => (
        <li key={JSON.stringify({ ...note, files: null })} className="flex items-start gap-2">
          <NoteText note={note} />
          {note.kind === 'two-headers' &&
            [note.unused, note.used].map((header) => (
              <Button
                key={header}
                disabled={isRunning || configure.isPending}
                onClick={() => choose(note.column, header)}
              >
                {header === note.used ? 'Keep' : 'Use'} {header}
              </Button>
            ))}
        </li>
      ))}
      {!showsAll && notes.length > FIRST_SHOWN && (
        <li>
          <Button variant="ghost" className="-ml-2.5 text-xs" onClick={() => setShowsAll(true)}>
            Show {notes.length - FIRST_SHOWN} more
          </Button>
        </li>
      )}
    </ul>
  )
}

function NoteText({ note }: { note: ColumnNote }): ReactNode {
  const { column, files } = note
  const [only = ''] = files
  const where = files.length === 1 ? only.slice(only.lastIndexOf('/') + 1) : plural(files.length, 'file')
  return (
    <details className="min-w-0 flex-1 self-center text-xs wrap-anywhere">
      <summary className={`w-fit cursor-pointer ${note.kind === 'default' ? 'text-muted' : 'text-warning'}`}>
        {note.kind === 'default'
          ? `${column} is “${note.value}” in every row of ${where}`
          : `${column} is read from ${note.used}, not ${note.unused}, in ${where}`}
      </summary>
      <ul className="mt-1 pl-3 font-mono text-muted">
        {files.slice(0, NAMED_FILES).map((file) => (
          <li key={file}>{file}</li>
        ))}
        {files.length > NAMED_FILES && <li>and {plural(files.length - NAMED_FILES, 'more file')}</li>}
      </ul>
    </details>
  )
}
