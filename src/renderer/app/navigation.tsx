import { createContext, type ReactNode, use, useReducer } from 'react'
import { applyMove, type History, type Move, startingHistory } from './history'
import { confirmLeaving, unsavedStore } from './unsaved-store'

const HistoryContext = createContext(startingHistory)
const NavigateContext = createContext<(move: Move) => void>(() => undefined)

/** Every change of screen passes through the one function provided here. */
export function NavigationProvider({ children }: { children: ReactNode }): ReactNode {
  const [history, dispatch] = useReducer(applyMove, startingHistory)

  function navigate(move: Move): void {
    if (!unsavedStore.isHolding()) return dispatch(move)
    if (JSON.stringify(applyMove(history, move).current) === JSON.stringify(history.current)) return
    void confirmLeaving().then((mayLeave) => mayLeave && dispatch(move))
  }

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
