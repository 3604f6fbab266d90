import { type ReactNode, useSyncExternalStore } from 'react'
import { Dialog } from '../ui/dialog'
import { unsavedStore } from './unsaved-store'
import { useWindowEvent } from './use-window-event'

/** Asks the questions of `confirmLeaving`. When the page itself is to go, the browser or the desktop asks. */
export function UnsavedDialog(): ReactNode {
  const question = useSyncExternalStore(unsavedStore.subscribe, unsavedStore.question)
  useWindowEvent('beforeunload', (event) => {
    if (!unsavedStore.wouldLoseOnUnload()) return
    event.preventDefault()
    // Chromium before 119 heeds only this.
    event.returnValue = true
  })

  return (
    question && (
      <Dialog
        title="Discard unsaved changes?"
        description={`${question.work} will be lost.`}
        onClose={() => question.answer(false)}
        submit={{ label: 'Discard', danger: true, onSubmit: () => question.answer(true) }}
      >
        To keep them, cancel and save first.
      </Dialog>
    )
  )
}
