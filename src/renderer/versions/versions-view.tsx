import type { TableVersion } from '@shared/contract/versions'
import { keepPreviousData } from '@tanstack/react-query'
import { ChevronLeft, ChevronRight } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { IconButton } from '../ui/icon-button'
import { Loaded } from '../ui/loaded'
import { UpkeepButtons } from './upkeep-buttons'
import { VersionDetail } from './version-detail'
import { VersionField } from './version-field'
import { VersionItem } from './version-item'

const PAGE_VERSIONS = 50

/** A Delta table's commits, beside the rows of the chosen one. Fills its parent. */
export function VersionsView({ name, isOwned }: { name: string; isOwned: boolean }): ReactNode {
  const [upTo, setUpTo] = useState<number>()
  const [wanted, setWanted] = useState<number>()
  const page = useRequest(
    'versions.list',
    { name, upTo, limit: PAGE_VERSIONS },
    { placeholderData: keepPreviousData },
  )

  function showFrom(version: number | undefined): void {
    setUpTo(version)
    setWanted(undefined)
  }

  return (
    <Loaded query={page}>
      {({ versions, latest, oldest }) => {
        const chosen: TableVersion | undefined =
          versions.find(({ version }) => version === wanted) ?? versions[0]
        const [top, bottom] = [versions[0]?.version ?? oldest, versions.at(-1)?.version ?? oldest]
        const goTo = (version: number): void => showFrom(version < latest ? version : undefined)
        return (
          <div className="flex h-full">
            <div className="flex w-56 shrink-0 flex-col border-r xl:w-64">
              <div
                key={top}
                role="radiogroup"
                aria-label="Versions"
                aria-busy={page.isPlaceholderData}
                className="min-h-0 flex-1 overflow-y-auto p-1.5 aria-busy:opacity-50"
              >
                {versions.map((entry) => (
                  <VersionItem
                    key={entry.version}
                    entry={entry}
                    chosen={entry === chosen}
                    onChoose={() => setWanted(entry.version)}
                  />
                ))}
                {bottom === oldest && oldest > 0 && (
                  <p className="p-2 text-xs text-muted">
                    Versions before {oldest} have been cleaned out of the log.
                  </p>
                )}
              </div>
              {(top < latest || bottom > oldest) && (
                <div className="flex items-center justify-between border-t p-1.5">
                  <IconButton
                    icon={ChevronLeft}
                    label="Newer versions"
                    disabled={top >= latest}
                    onClick={() => goTo(top + PAGE_VERSIONS)}
                  />
                  <VersionField label="Go to" value={top} min={oldest} max={latest} onChange={goTo} />
                  <IconButton
                    icon={ChevronRight}
                    label="Older versions"
                    disabled={bottom <= oldest}
                    onClick={() => goTo(bottom - 1)}
                  />
                </div>
              )}
              {isOwned && <UpkeepButtons name={name} />}
            </div>
            {chosen && (
              <VersionDetail
                name={name}
                entry={chosen}
                oldest={oldest}
                latest={latest}
                onRestored={() => showFrom(undefined)}
              />
            )}
          </div>
        )
      }}
    </Loaded>
  )
}
