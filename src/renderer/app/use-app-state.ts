import type { AppState } from '@shared/contract/app'
import { createContext, use } from 'react'

export const AppStateContext = createContext<AppState | null>(null)

export function useAppState(): AppState {
  const state = use(AppStateContext)
  if (!state) throw new Error('useAppState needs an <App> above it.')
  return state
}
