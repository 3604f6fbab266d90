import { FolderOpen, Play } from 'lucide-react'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { sendCommand } from '../app/commands'
import { useAppState } from '../app/use-app-state'
import { useRunner } from '../runs/use-runner'
import { Button } from '../ui/button'
import { Logo } from '../ui/logo'
import { RecentFolders } from './recent-folders'
import { Ridge } from './ridge'

export function WelcomeScreen(): ReactNode {
  const { version, host } = useAppState()
  const { run } = useRunner()
  const demo = useAction('folder.openDemo')
  // A promise, since this screen is gone by the time that the demo is open. useAction reports a failure.
  const tryDemo = (): void =>
    void demo.mutateAsync({}).then(
      () => run([]),
      () => undefined,
    )

  return (
    <main className="flex h-full flex-col overflow-y-auto">
      <div className="m-auto w-110 max-w-full px-5 pt-12 pb-4">
        <div className="flex items-center gap-3">
          <Logo className="size-11" />
          <h1 className="text-3xl font-semibold tracking-tight">Tarn</h1>
        </div>
        <p className="mt-4 text-base text-muted">
          Open a folder and press Run. Raw files become bronze, silver and gold Delta tables that you browse
          and chart, all on this computer.
        </p>
        <div className="mt-6 grid grid-cols-2 gap-2">
          <Button
            variant="primary"
            icon={FolderOpen}
            className="h-9"
            onClick={() => sendCommand('open-folder')}
          >
            Open folder
          </Button>
          <Button icon={Play} className="h-9" busy={demo.isPending} onClick={tryDemo}>
            Try the demo
          </Button>
        </div>
        <p className="mt-2.5 text-xs text-muted">
          {host === 'desktop' && 'You can also drop a folder here. '}The demo uses generated data.{' '}
          <button type="button" className="text-accent underline" onClick={() => sendCommand('show-manual')}>
            Read the manual
          </button>
        </p>
        <RecentFolders />
      </div>
      <footer className="relative shrink-0">
        <Ridge />
        <p className="absolute right-4 bottom-3 text-xs text-muted">Version {version}</p>
      </footer>
    </main>
  )
}
