import type { Dataset } from '@shared/contract/dataset'
import type { TableVersion } from '@shared/contract/versions'
import { FileX, History } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { DataGrid } from '../grid/data-grid'
import { Badge } from '../ui/badge'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { Tabs, type Tab } from '../ui/tabs'
import { RestoreDialog } from './restore-dialog'
import { VersionField } from './version-field'

type View = 'rows' | 'added' | 'removed'

interface Props {
  name: string
  entry: TableVersion
  oldest: number
  latest: number
  onRestored: () => void
}

export function VersionDetail({ name, entry, oldest, latest, onRestored }: Props): ReactNode {
  const { version, unavailable } = entry
  const [view, setView] = useState<View>('rows')
  const [compared, setCompared] = useState<{ version: number; base: number }>()
  const [restoring, setRestoring] = useState(false)
  const base = compared?.version === version ? compared.base : version - 1
  const comparable = version > oldest && !unavailable
  const onlyIn = (version: number, other: number): Dataset => ({
    kind: 'difference',
    table: name,
    version,
    other,
  })

  const tabs: Tab<View>[] = [
    { id: 'rows', label: 'Rows', content: <DataGrid dataset={{ kind: 'table', name, version }} /> },
  ]
  if (comparable) {
    tabs.push(
      { id: 'added', label: 'Added', content: <DataGrid dataset={onlyIn(version, base)} /> },
      { id: 'removed', label: 'Removed', content: <DataGrid dataset={onlyIn(base, version)} /> },
    )
  }

  return (
    <section aria-label={`Version ${version}`} className="flex min-w-0 flex-1 flex-col">
      <header className="flex h-11 shrink-0 items-center gap-3 px-5">
        <h2 className="font-semibold whitespace-nowrap">Version {version}</h2>
        {version === latest && <Badge tone="accent">Latest</Badge>}
        <span className="flex-1" />
        {comparable && view !== 'rows' && (
          <VersionField
            label="Since version"
            value={base}
            min={oldest}
            max={version - 1}
            onChange={(base) => setCompared({ version, base })}
          />
        )}
        {version < latest && !unavailable && (
          <Button icon={History} onClick={() => setRestoring(true)}>
            Restore…
          </Button>
        )}
      </header>
      {unavailable ? (
        <EmptyState icon={FileX} title="This version cannot be read">
          {unavailable}
        </EmptyState>
      ) : (
        <Tabs
          label="Views of the version"
          tabs={tabs}
          value={comparable ? view : 'rows'}
          onChange={setView}
        />
      )}
      {restoring && (
        <RestoreDialog
          name={name}
          version={version}
          onRestored={onRestored}
          onClose={() => setRestoring(false)}
        />
      )}
    </section>
  )
}
