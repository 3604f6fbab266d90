import { Copy, ExternalLink } from 'lucide-react'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { useAppState } from '../app/use-app-state'
import { Button } from '../ui/button'
import { toast, toastError } from '../ui/toast-store'

/** Shows a path of the lakehouse in the file manager. A browser has none, so there it copies the path. */
export function RevealButton({ path }: { path: string }): ReactNode {
  const { host, folder } = useAppState()
  const reveal = useAction('folder.reveal')
  if (host === 'desktop') {
    return (
      <Button icon={ExternalLink} onClick={() => reveal.mutate({ path })}>
        Reveal
      </Button>
    )
  }
  const copy = (): void =>
    void navigator.clipboard
      .writeText(`${folder?.path}/${path}`)
      .then(() => toast('Copied the path'), toastError)
  return (
    <Button icon={Copy} onClick={copy}>
      Copy path
    </Button>
  )
}
