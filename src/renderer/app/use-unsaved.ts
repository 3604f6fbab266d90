import { useId, useLayoutEffect } from 'react'
import { type Work, unsavedStore } from './unsaved-store'

/**
 * While `isUnsaved`, Tarn asks before it changes screen, tab or folder, reloads or closes. `work` completes
 * "… will be lost". Call the returned function after a save, to navigate before the next render.
 */
export function useUnsaved(isUnsaved: boolean, work: string, storage: Omit<Work, 'name'> = {}): () => void {
  const id = useId()
  useLayoutEffect(() => {
    if (isUnsaved) unsavedStore.hold(id, { name: work, ...storage })
    return () => unsavedStore.release(id)
  })
  return () => unsavedStore.release(id)
}
