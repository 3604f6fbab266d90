import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { Dialog } from '../ui/dialog'
import { TextField } from '../ui/text-field'
import { useCommand } from './commands'
import { useAppState } from './use-app-state'

/** Answers `open-folder`: with the native dialog on the desktop, and a typed path in a browser. */
export function FolderPicker(): ReactNode {
  const { host } = useAppState()
  const [isTyping, setIsTyping] = useState(false)
  const pick = useAction('app.pickFolder')
  const open = useAction('folder.open')

  useCommand('open-folder', () => {
    if (host === 'browser') setIsTyping(true)
    else if (!pick.isPending) pick.mutate({}, { onSuccess: (path) => path && open.mutate({ path }) })
  })

  return isTyping && <PathDialog onClose={() => setIsTyping(false)} />
}

function PathDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState('')
  const open = useAction('folder.open', { inlineError: true })
  // Windows puts quotes around a copied path.
  const path = typed.trim().replace(/^"(.*)"$/, '$1')
  return (
    <Dialog
      title="Open folder"
      description="Any folder opens, and browsing writes nothing into it."
      onClose={onClose}
      submit={{
        label: 'Open',
        disabled: !path,
        busy: open.isPending,
        error: open.error,
        onSubmit: () => open.mutate({ path }, { onSuccess: onClose }),
      }}
    >
      <TextField
        label="Folder path"
        hint="The full path on the computer where Tarn runs."
        value={typed}
        onChange={setTyped}
      />
    </Dialog>
  )
}
