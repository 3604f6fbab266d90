import { toProblem } from '@shared/errors'
import { Info } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { SqlEditor } from '../editor/sql-editor'
import { Dialog } from '../ui/dialog'
import { ProblemView } from '../ui/problem-view'

interface Props {
  /** What the editor holds, which is often the Spark SQL itself. */
  draft: string
  onUse: (sql: string) => void
  onClose: () => void
}

/** Shows a query in Spark's dialect beside the DuckDB SQL that means the same. */
export function SparkSqlDialog({ draft, onUse, onClose }: Props): ReactNode {
  const [spark, setSpark] = useState(draft)
  const convert = useAction('convert.query', { inlineError: true })
  const isCurrent = convert.variables?.sql === spark
  const converted = isCurrent ? convert.data : undefined

  function submit(): void {
    if (!converted) return convert.mutate({ sql: spark })
    onUse(converted.sql)
    onClose()
  }

  return (
    <Dialog
      widest
      title="Convert Spark SQL"
      description="The result means what Spark means with ANSI off, or Tarn names what it cannot convert."
      submit={{
        label: converted ? 'Use this SQL' : 'Convert',
        onSubmit: submit,
        disabled: !spark.trim(),
        busy: convert.isPending,
      }}
      onClose={onClose}
    >
      <div className="grid grid-cols-2 gap-x-4 gap-y-1.5">
        <h3 className="font-medium">Spark SQL</h3>
        <h3 className="font-medium">DuckDB SQL</h3>
        <div className="h-[40vh] overflow-hidden rounded-lg border">
          <SqlEditor label="Spark SQL" placeholder="Paste a query…" value={spark} onChange={setSpark} />
        </div>
        {isCurrent && convert.error ? (
          <ProblemView problem={toProblem(convert.error)} className="self-start" />
        ) : (
          <div className="h-[40vh] overflow-hidden rounded-lg border">
            <SqlEditor
              label="DuckDB SQL"
              placeholder="Press Convert to see it here."
              value={converted?.sql ?? ''}
            />
          </div>
        )}
      </div>
      {converted?.notes.map((note) => (
        <p key={note} className="mt-3 flex gap-2 text-muted">
          <Info className="mt-[3px] shrink-0" />
          {note}
        </p>
      ))}
    </Dialog>
  )
}
