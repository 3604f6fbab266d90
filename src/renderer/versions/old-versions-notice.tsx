import { HardDrive } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Button } from '../ui/button'
import { formatBytes } from '../ui/format'
import { useSpace } from './use-space'
import { VacuumDialog } from './vacuum-dialog'

const WORTH_TELLING_BYTES = 5_000_000

/** Offers a vacuum once old versions take more space than the tables themselves. */
export function OldVersionsNotice(): ReactNode {
  const space = useSpace()
  const [isVacuuming, setVacuuming] = useState(false)
  if (!space) return null
  const { oldBytes, currentBytes, settings } = space
  const isShown = !settings.automatic && oldBytes > Math.max(currentBytes, WORTH_TELLING_BYTES)
  return (
    <>
      {isShown && (
        <section aria-label="Disk space" className="card flex items-center gap-2.5 px-3.5 py-2">
          <HardDrive className="shrink-0 text-muted" />
          <p className="flex-1">
            Old versions hold {formatBytes(oldBytes)}, beside {formatBytes(currentBytes)} of current data.
          </p>
          <Button onClick={() => setVacuuming(true)}>Vacuum…</Button>
        </section>
      )}
      {isVacuuming && <VacuumDialog space={space} onClose={() => setVacuuming(false)} />}
    </>
  )
}
