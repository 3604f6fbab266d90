import { FileUp } from 'lucide-react'
import { type ReactNode, useRef, useState } from 'react'
import { useCommand } from '../app/commands'
import { DropTarget } from '../app/drop-target'
import { useAppState } from '../app/use-app-state'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { EmptyState } from '../ui/empty-state'
import { ProblemView } from '../ui/problem-view'
import { ImportDialog } from './import-dialog'
import { useStagedFile } from './use-staged-file'

/** Answers the Import command, and files that are dropped on the window. */
export function Importer(): ReactNode {
  const [request, setRequest] = useState<{ file: File | null } | null>(null)
  const { staged, problem } = useStagedFile(request?.file ?? null)
  const choose = (file: File): void => setRequest({ file })
  const close = (): void => setRequest(null)
  useCommand('import-file', () => setRequest((current) => current ?? { file: null }))

  return (
    <>
      <DropTarget onFile={choose} />
      {staged && <ImportDialog key={staged.id} file={staged} onClose={close} />}
      {request && !staged && (
        <Dialog
          title="Import file"
          description="Make a table of a file. You see a preview first."
          onClose={close}
        >
          {problem && <ProblemView problem={problem} className="mb-4" />}
          <FileChooser copying={problem ? undefined : request.file?.name} onChoose={choose} />
        </Dialog>
      )}
    </>
  )
}

function FileChooser({ copying, onChoose }: { copying?: string; onChoose: (file: File) => void }): ReactNode {
  const input = useRef<HTMLInputElement>(null)
  const verb = useAppState().host === 'browser' ? 'Uploading' : 'Copying'
  return (
    <div className="rounded-lg border border-dashed border-border-strong wrap-anywhere">
      <EmptyState
        icon={FileUp}
        title={copying ? `${verb} ${copying}…` : 'Drop a file here'}
        action={
          <Button variant="primary" busy={Boolean(copying)} onClick={() => input.current?.click()}>
            Choose file
          </Button>
        }
      >
        CSV, TSV, JSON, Parquet or Excel. Your file stays as it is.
      </EmptyState>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) onChoose(target.files[0])
          // So that the same file can be chosen again after a failure.
          target.value = ''
        }}
      />
    </div>
  )
}
