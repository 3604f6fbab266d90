import type { TableDetail, TableFormat, TableSummary } from '@shared/contract/tables'
import { plural } from '@shared/plural'
import { Workflow } from 'lucide-react'
import type { ReactNode } from 'react'
import { useNavigate } from '../app/navigation'
import { FreshnessBadge } from '../freshness/freshness-badge'
import { AddFilesButton } from '../import/file-picker'
import { Badge } from '../ui/badge'
import { Button } from '../ui/button'
import { formatBytes } from '../ui/format'
import { LayerMark, layers } from '../ui/layer'
import { RelativeTime } from '../ui/relative-time'
import { ScreenHeader } from '../ui/screen-header'
import { EditStepsButton, WrangleButton } from '../wrangler/wrangle-buttons'

const formats: Record<TableFormat, string> = {
  delta: 'Delta',
  parquet: 'Parquet',
  csv: 'CSV',
  json: 'JSON',
  xlsx: 'Excel',
  iceberg: 'Iceberg',
  hudi: 'Hudi',
}

interface Props {
  name: string
  summary: TableSummary | undefined
  detail: TableDetail | undefined
}

export function TableHeader({ name, summary, detail }: Props): ReactNode {
  const navigate = useNavigate()
  const pipeline = summary?.pipeline
  return (
    <ScreenHeader
      title={name}
      detail={
        summary && (
          <>
            <Badge>
              <LayerMark layer={summary.layer} />
              {layers[summary.layer].label}
            </Badge>
            <FreshnessBadge tables={[name]} />
            {detail && <Facts table={detail} />}
          </>
        )
      }
    >
      {pipeline && (
        <Button
          variant="ghost"
          icon={Workflow}
          title={`Written by ${pipeline}`}
          onClick={() => navigate({ screen: 'pipeline', name: pipeline })}
        >
          Pipeline
        </Button>
      )}
      <AddFilesButton table={name} />
      <EditStepsButton table={name} />
      {summary?.error === null && <WrangleButton table={name} />}
    </ScreenHeader>
  )
}

function Facts({
  table: { rows, format, version, bytes, files, updatedAt, path, partitionColumns },
}: {
  table: TableDetail
}): ReactNode {
  return (
    <p className="text-xs tabular-nums">
      {rows !== null && `${plural(rows, 'row')} · `}
      <span title={path}>{formats[format]}</span>
      {version === null && files > 1 && `, ${plural(files, 'file')}`}
      {version !== null && ` version ${version}`} ·{' '}
      <span title={plural(files, 'file')}>{formatBytes(bytes)}</span>
      {partitionColumns.length > 0 && (
        <span className="max-xl:hidden"> · by {partitionColumns.join(', ')}</span>
      )}
      {updatedAt && (
        <span className="max-xl:hidden">
          {' · updated '}
          <RelativeTime iso={updatedAt} />
        </span>
      )}
    </p>
  )
}
