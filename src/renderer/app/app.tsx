import { fromProblem } from '@shared/errors'
import type { ReactNode } from 'react'
import { useAppEvent } from '../api/use-app-event'
import { useRequest } from '../api/use-request'
import { Help } from '../help/help'
import { Loaded } from '../ui/loaded'
import { toastError, toastUnattended, toastWaiting } from '../ui/toast-store'
import { WelcomeScreen } from '../welcome/welcome-screen'
import { DropTarget } from './drop-target'
import { FolderPicker } from './folder-picker'
import { NavigationProvider } from './navigation'
import { UnsavedDialog } from './unsaved-dialog'
import { AppStateContext } from './use-app-state'
import { useTheme } from './use-theme'
import { Workspace } from './workspace'

export function App(): ReactNode {
  const query = useRequest('app.state', {})
  useTheme(query.data?.theme ?? 'system')
  useAppEvent('problem', ({ problem }) => toastError(fromProblem(problem)))
  useAppEvent('folder-busy', ({ holder }) =>
    toastWaiting(
      holder ? { message: 'Waiting for the folder…', hint: `It is being written by ${holder}.` } : null,
    ),
  )
  useAppEvent('trigger-failed', ({ title, problem }) =>
    toastUnattended({ ...problem, message: `${title} failed. ${problem.message}` }),
  )

  return (
    <Loaded query={query}>
      {(state) => (
        <AppStateContext value={state}>
          {state.folder ? (
            <NavigationProvider key={state.folder.path}>
              <Workspace folder={state.folder} />
            </NavigationProvider>
          ) : (
            <WelcomeScreen />
          )}
          <FolderPicker />
          <Help />
          <UnsavedDialog />
          {!state.folder && <DropTarget />}
        </AppStateContext>
      )}
    </Loaded>
  )
}
