import { ArrowLeft, ArrowRight } from 'lucide-react'
import type { ReactNode } from 'react'
import { useHistory, useNavigate } from '../app/navigation'
import { useWindowEvent } from '../app/use-window-event'
import { IconButton } from '../ui/icon-button'

const keys: Record<string, 'back' | 'forward'> = { '[': 'back', ']': 'forward' }
const mouseButtons: Record<number, 'back' | 'forward'> = { 3: 'back', 4: 'forward' }

export function HistoryButtons(): ReactNode {
  const { past, future } = useHistory()
  const navigate = useNavigate()

  function follow(event: Event, move: 'back' | 'forward' | undefined): void {
    if (!move || event.defaultPrevented) return
    event.preventDefault()
    navigate(move)
  }
  useWindowEvent('mouseup', (event) => follow(event, mouseButtons[event.button]))
  useWindowEvent('keydown', (event) => {
    // Windows reports AltGr, which types brackets on many keyboards, as Ctrl with Alt.
    if ((event.ctrlKey || event.metaKey) && !event.altKey) follow(event, keys[event.key])
  })

  return (
    <>
      <IconButton
        icon={ArrowLeft}
        label="Back"
        className="ml-auto"
        disabled={past.length === 0}
        onClick={() => navigate('back')}
      />
      <IconButton
        icon={ArrowRight}
        label="Forward"
        disabled={future.length === 0}
        onClick={() => navigate('forward')}
      />
    </>
  )
}
