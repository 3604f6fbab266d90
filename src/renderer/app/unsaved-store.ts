export interface Question {
  /** What would be lost, as the subject of a sentence. */
  work: string
  answer: (discard: boolean) => void
}

export interface Work {
  name: string
  /** Whether it would outlive the page, so that a reload or a quit need not ask. */
  isStored?: boolean
  /** Removes the stored copy. */
  onDiscard?: () => void
}

const held = new Map<string, Work>()
const listeners = new Set<() => void>()
let question: Question | null = null

function publish(next: Question | null): void {
  question = next
  for (const listener of listeners) listener()
}

/** Resolves to whether the screen may be left: at once if all is saved, and otherwise as the user answers. */
export function confirmLeaving(): Promise<boolean> {
  const [work] = held.values()
  if (work === undefined) return Promise.resolve(true)
  question?.answer(false)
  return new Promise((resolve) =>
    publish({
      work: work.name,
      answer(discard) {
        publish(null)
        if (discard) work.onDiscard?.()
        resolve(discard)
      },
    }),
  )
}

export const unsavedStore = {
  hold: (id: string, work: Work): void => void held.set(id, work),
  release: (id: string): void => void held.delete(id),
  isHolding: (): boolean => held.size > 0,
  wouldLoseOnUnload: (): boolean => [...held.values()].some(({ isStored }) => !isStored),
  question: (): Question | null => question,
  subscribe: (listener: () => void): (() => void) => {
    listeners.add(listener)
    return () => listeners.delete(listener)
  },
}
