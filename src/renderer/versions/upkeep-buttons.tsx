import { fromProblem } from '@shared/errors'
import { plural } from '@shared/plural'
import { Combine, Trash2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { Button } from '../ui/button'
import { formatBytes } from '../ui/format'
import { toast, toastError } from '../ui/toast-store'
import { useSpace } from './use-space'
import { VacuumDialog } from './vacuum-dialog'

export function UpkeepButtons({ name }: { name: string }): ReactNode {
  const [isVacuuming, setVacuuming] = useState(false)
  const space = useSpace(name)
  const optimize = useAction('upkeep.optimize')

  function compact(): void {
    optimize.mutate(
      { table: name },
      {
        onSuccess([outcome]) {
          if (outcome?.error) toastError(fromProblem(outcome.error))
          if (!outcome?.result) return
          const { filesBefore, filesAfter } = outcome.result
          toast(
            filesAfter < filesBefore
              ? `${name} now has ${plural(filesAfter, 'file')} in place of ${plural(filesBefore, 'file')}. Its rows are the same.`
              : `${name} has no small files to merge.`,
          )
        },
      },
    )
  }

  return (
    <div className="grid grid-cols-2 gap-1 border-t p-1.5">
      {space && (
        <p className="col-span-2 px-2 pt-1 text-xs text-muted tabular-nums">
          Old versions hold {formatBytes(space.oldBytes)}
        </p>
      )}
      <Button
        variant="ghost"
        icon={Combine}
        title="Merge small files"
        busy={optimize.isPending}
        onClick={compact}
      >
        Optimize
      </Button>
      <Button
        variant="ghost"
        icon={Trash2}
        title="Delete the files of old versions"
        onClick={() => setVacuuming(true)}
      >
        Vacuum…
      </Button>
      {isVacuuming && space && <VacuumDialog name={name} space={space} onClose={() => setVacuuming(false)} />}
    </div>
  )
}
