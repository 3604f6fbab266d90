import type { ChartSpec } from '@shared/chart-spec'
import type { SavedChart } from '@shared/contract/saved-charts'
import { Pencil, Trash2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { ChartCard } from '../charts/chart-card'
import { RevealButton } from '../pipeline/reveal-button'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { IconButton } from '../ui/icon-button'
import { Loaded } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { ChartEditor } from './chart-editor'

export function SavedChartCard({ chart: { name, file, content } }: { chart: SavedChart }): ReactNode {
  const [mode, setMode] = useState<'showing' | 'editing' | 'deleting'>('showing')
  const remove = useAction('savedCharts.delete', { inlineError: true })
  const onClose = (): void => setMode('showing')

  return (
    <div>
      {'error' in content ? (
        <ProblemView problem={content.error}>
          <RevealButton path={file} />
          <Button icon={Trash2} onClick={() => setMode('deleting')}>
            Delete chart
          </Button>
        </ProblemView>
      ) : mode === 'editing' ? (
        <Editing name={name} {...content} onClose={onClose} />
      ) : (
        <ChartCard
          key={JSON.stringify(content)}
          spec={content.spec}
          rows={content.sql ? { sql: content.sql } : undefined}
          awaitsPipeline={false}
          actions={
            <>
              <IconButton icon={Pencil} label="Edit chart" onClick={() => setMode('editing')} />
              <IconButton icon={Trash2} label="Delete chart" onClick={() => setMode('deleting')} />
            </>
          }
        />
      )}
      {mode === 'deleting' && (
        <Dialog
          title="Delete this chart?"
          description="This cannot be undone. The data stays."
          submit={{
            label: 'Delete',
            danger: true,
            busy: remove.isPending,
            error: remove.error,
            onSubmit: () => remove.mutate({ name }),
          }}
          onClose={onClose}
        >
          <p className="font-mono text-xs wrap-anywhere">{file}</p>
        </Dialog>
      )}
    </div>
  )
}

interface EditingProps {
  name: string
  spec: ChartSpec
  sql?: string
  onClose: () => void
}

function Editing({ name, spec, sql, onClose }: EditingProps): ReactNode {
  const rows = sql ? { sql } : undefined
  const [draft, onChange] = useState(spec)
  const guess = useRequest('chart.guess', { rows: rows ?? { kind: 'table', name: spec.table } })
  return (
    <div className="card">
      <Loaded query={guess}>
        {({ columns }) => <ChartEditor {...{ draft, onChange, columns, rows, sql, name, onClose }} />}
      </Loaded>
      {!guess.isSuccess && (
        <Button className="mb-5 ml-5" onClick={onClose}>
          Cancel
        </Button>
      )}
    </div>
  )
}
