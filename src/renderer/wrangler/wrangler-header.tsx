import { ArrowLeft, Redo2, Save, Undo2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { useNavigate } from '../app/navigation'
import { useWindowEvent } from '../app/use-window-event'
import { Badge } from '../ui/badge'
import { Button } from '../ui/button'
import { IconButton } from '../ui/icon-button'
import { shortcutLabel } from '../ui/shortcut-label'
import type { Action, Session } from './session'

interface Props {
  table: string
  /** Absent until the steps have loaded. */
  editing?: {
    session: Session
    isUnsaved: boolean
    /** Why the steps cannot be saved as they are. */
    obstacle: string | null
    dispatch: (action: Action) => void
    onSave: () => void
  }
}

export function WranglerHeader({ table, editing }: Props): ReactNode {
  const navigate = useNavigate()
  return (
    <header className="flex h-12 shrink-0 items-center gap-2 border-b px-3">
      <IconButton icon={ArrowLeft} label="Close the wrangler" onClick={() => navigate('back')} />
      <h1 title={table} className="truncate text-base font-semibold">
        <span className="font-normal text-muted">Wrangle</span> {table}
      </h1>
      {editing && <Controls {...editing} />}
    </header>
  )
}

function Controls({
  session,
  isUnsaved,
  obstacle,
  dispatch,
  onSave,
}: NonNullable<Props['editing']>): ReactNode {
  const canUndo = !session.draft?.isTouched && session.past.length > 0
  const canRedo = !session.draft?.isTouched && session.future.length > 0

  useWindowEvent('keydown', (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return
    const target = event.target as HTMLElement
    if (target.closest('[role=dialog]')) return
    const key = event.key.toLowerCase()
    // A box with text in it has an undo of its own.
    const isTyping = target.matches(
      'input:not([type=checkbox], :placeholder-shown), textarea, [contenteditable=true]:not([aria-readonly])',
    )
    if (key === 's' && !obstacle) onSave()
    else if (isTyping) return
    else if (key === 'z' && !event.shiftKey && canUndo) dispatch({ type: 'undo' })
    else if ((key === 'y' || (key === 'z' && event.shiftKey)) && canRedo) dispatch({ type: 'redo' })
    else return
    event.preventDefault()
  })

  return (
    <>
      {isUnsaved && <Badge>Unsaved</Badge>}
      <IconButton
        icon={Undo2}
        label={`Undo (${shortcutLabel('Z')})`}
        className="ml-auto"
        disabled={!canUndo}
        onClick={() => dispatch({ type: 'undo' })}
      />
      <IconButton
        icon={Redo2}
        label={`Redo (${shortcutLabel('Shift+Z')})`}
        disabled={!canRedo}
        onClick={() => dispatch({ type: 'redo' })}
      />
      <Button
        variant="primary"
        icon={Save}
        title={obstacle ?? shortcutLabel('S')}
        disabled={obstacle !== null}
        onClick={onSave}
      >
        Save
      </Button>
    </>
  )
}
