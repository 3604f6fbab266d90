import type { Dataset } from '@shared/contract/dataset'
import type { FileFormat } from '@shared/contract/export'
import type { Filter } from '@shared/contract/grid'
import { Download } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { call } from '../api/call'
import { useAppEvent } from '../api/use-app-event'
import { Button } from '../ui/button'
import { Menu, MenuItem } from '../ui/menu'
import { Spinner } from '../ui/spinner'
import { toast, toastError } from '../ui/toast-store'
import { datasetName } from './dataset-name'
import { download } from './download'

const formats: { format: FileFormat; label: string; note?: string }[] = [
  { format: 'xlsx', label: 'Excel workbook' },
  {
    format: 'spreadsheet-csv',
    label: 'CSV for spreadsheets',
    note: 'Text that begins like a formula gets an apostrophe',
  },
  { format: 'csv', label: 'CSV for programs', note: 'Every value exactly as it is' },
  { format: 'json', label: 'JSON' },
  { format: 'parquet', label: 'Parquet' },
]

interface Props {
  dataset: Dataset
  filters: Filter[]
}

/** An export goes on when the user leaves the screen, and says so when it ends. */
export function ExportButton({ dataset, filters }: Props): ReactNode {
  const [job, setJob] = useState<{ id: string; stop: AbortController; percent?: number } | null>(null)
  useAppEvent('export-progress', ({ id, percent }) =>
    setJob((now) => (now?.id === id ? { ...now, percent } : now)),
  )

  async function start(format: FileFormat): Promise<void> {
    const [id, stop] = [crypto.randomUUID(), new AbortController()]
    setJob({ id, stop })
    try {
      const name = datasetName(dataset)
      const exported = await call('export.rows', { id, dataset, filters, name, format }, stop.signal)
      if (exported?.download) download(exported.download, exported.fileName)
      if (exported) toast(`Exported ${exported.fileName}`, exported.warnings)
    } catch (error) {
      toastError(error)
    } finally {
      setJob(null)
    }
  }

  if (job) {
    return (
      <div className="flex shrink-0 items-center gap-1.5 text-muted tabular-nums">
        <Spinner />
        <span role="progressbar" aria-label="Export" aria-valuenow={job.percent}>
          Exporting… {job.percent !== undefined && `${job.percent}%`}
        </span>
        <Button variant="ghost" autoFocus onClick={() => job.stop.abort()}>
          Cancel export
        </Button>
      </div>
    )
  }
  return (
    <Menu
      trigger={
        <Button variant="ghost" icon={Download}>
          {filters.length > 0 ? 'Export matching rows' : 'Export'}
        </Button>
      }
    >
      {formats.map(({ format, label, note }) => (
        <MenuItem key={format} title={note} onSelect={() => void start(format)}>
          {label}
        </MenuItem>
      ))}
    </Menu>
  )
}
