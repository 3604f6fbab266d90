import { createContext, type ReactNode, use, useReducer } from 'react'
import { applyMove, type History, type Move, startingHistory } from './history'

const HistoryContext = createContext(startingHistory)
const NavigateContext = createContext<(move: Move) => void>(() => undefined)

/** Every change of screen passes through the one function provided here. */
export function NavigationProvider({ children }: { children: ReactNode }): ReactNode {
  const [history, navigate] = useReducer(applyMove, startingHistory)
  return (
    <NavigateContext value={navigate}>
      <HistoryContext value={history}>{children}</HistoryContext>
    </NavigateContext>
  )
}

export function useHistory(): History {
  return use(HistoryContext)
}

export function useNavigate(): (move: Move) => void {
  return use(NavigateContext)
}
