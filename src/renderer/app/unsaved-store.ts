export interface Question {
  /** What would be lost, as the subject of a sentence. */
  work: string
  answer: (discard: boolean) => void
}

const held = new Map<string, string>()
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
      work,
      answer(discard) {
        publish(null)
        resolve(discard)
      },
    }),
  )
}

export const unsavedStore = {
  hold: (id: string, work: string): void => void held.set(id, work),
  release: (id: string): void => void held.delete(id),
  isHolding: (): boolean => held.size > 0,
  question: (): Question | null => question,
  subscribe: (listener: () => void): (() => void) => {
    listeners.add(listener)
    return () => listeners.delete(listener)
  },
}
