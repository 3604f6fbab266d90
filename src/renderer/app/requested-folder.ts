import type { AppEvent } from '@shared/contract/events'
import { call } from '../api/call'
import { toastError } from '../ui/toast-store'

/** The desktop leaves a change of folder to the page, which alone knows of unsaved work. */
export function openRequestedFolder(event: AppEvent): void {
  if (event.type !== 'folder-requested') return
  const { path } = event
  void (path === null ? call('folder.close', {}) : call('folder.open', { path })).catch(toastError)
}
