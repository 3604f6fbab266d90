import { FileUp } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useChannel } from '../app/channel'
import { useCommand } from '../app/commands'
import { DropTarget } from '../app/drop-target'
import { useAppState } from '../app/use-app-state'
import { Dialog } from '../ui/dialog'
import { EmptyState } from '../ui/empty-state'
import { ProblemView } from '../ui/problem-view'
import { FilePicker, pickedFiles } from './file-picker'
import { ImportDialog } from './import-dialog'
import { useSourceNames } from './sources'
import type { Picked } from './staging'
import { useStagedFiles } from './use-staged-files'

/** Answers the Import command, Add files, and files that are dropped on the window. */
export function Importer(): ReactNode {
  const [picked, setPicked] = useState<Picked | null>(null)
  const { staged, problem, progress } = useStagedFiles(picked)
  const verb = useAppState().host === 'browser' ? 'Uploading' : 'Copying'
  const close = (): void => setPicked(null)
  useCommand('import-file', () => setPicked((current) => current ?? { items: [] }))
  useChannel(pickedFiles, setPicked)

  const first = problem ? undefined : picked?.items[0]?.file.name
  const copying = progress && progress.all > 1 ? `${progress.done} of ${progress.all} files` : first
  return (
    <>
      <DropTarget importing={{ sources: useSourceNames(), isOpen: picked !== null, onDrop: setPicked }} />
      {staged && <ImportDialog key={staged.files[0]?.id} staged={staged} onClose={close} />}
      {picked && !staged && (
        <Dialog
          title="Import file"
          description="Make tables of your files. You see a preview first."
          onClose={close}
        >
          {problem && <ProblemView problem={problem} className="mb-4" />}
          <div className="rounded-lg border border-dashed border-border-strong wrap-anywhere">
            <EmptyState
              icon={FileUp}
              title={copying ? `${verb} ${copying}…` : 'Drop files or a folder here'}
              action={
                <FilePicker variant="primary" source={picked.source} busy={Boolean(copying)}>
                  Choose files
                </FilePicker>
              }
            >
              CSV, TSV, JSON, Parquet or Excel. Your files stay as they are.
            </EmptyState>
          </div>
        </Dialog>
      )}
    </>
  )
}
