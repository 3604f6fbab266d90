import type { Step } from '@shared/wrangler/step-schema'

/** The id lets a step keep the focus as it moves. */
export interface Entry {
  id: number
  step: Step
}

export interface Draft {
  /** That of the entry which it is, or will become. */
  id: number
  /** As its form holds it, so it may not yet pass the schema. */
  step: Step
  /** Where it goes among the steps. */
  index: number
  /** Otherwise it replaces the step at `index`. */
  isNew: boolean
  isTouched: boolean
}

export interface Session {
  entries: Entry[]
  past: Entry[][]
  future: Entry[][]
  /** How many of the steps the grid shows the result of. A new step goes after them. */
  shown: number
  draft: Draft | null
  nextId: number
}

export type Action =
  | { type: 'start' | 'change'; step: Step }
  | { type: 'apply'; step: Step }
  | { type: 'show'; count: number }
  | { type: 'edit' | 'toggle' | 'delete'; index: number }
  | { type: 'move'; index: number; to: number }
  | { type: 'cancel' | 'undo' | 'redo' }

/** With `unsaved` steps it starts from those, and Undo leads back to the saved ones. */
export function startSession(saved: Step[], unsaved?: Step[]): Session {
  const all = [...saved, ...(unsaved ?? [])].map((step, id) => ({ id, step }))
  const entries = unsaved ? all.slice(saved.length) : all
  const past = unsaved ? [all.slice(0, saved.length)] : []
  return { entries, past, future: [], shown: entries.length, draft: null, nextId: all.length }
}

export function applyAction(session: Session, action: Action): Session {
  const { entries, past, future, shown, draft, nextId } = session
  const restore = (next: Entry[]): Session => ({ ...session, entries: next, shown: next.length, draft: null })
  const commit = (next: Entry[]): Session => ({ ...restore(next), past: [...past, entries], future: [] })

  switch (action.type) {
    case 'start':
      return {
        ...session,
        nextId: nextId + 1,
        draft: { id: nextId, step: action.step, index: shown, isNew: true, isTouched: false },
      }
    case 'change':
      return { ...session, draft: draft && { ...draft, step: action.step, isTouched: true } }
    case 'cancel':
      return { ...session, draft: null }
    case 'apply': {
      if (!draft) return session
      const next = entries.toSpliced(draft.index, draft.isNew ? 0 : 1, { id: draft.id, step: action.step })
      return commit(next)
    }
    case 'show':
      return { ...session, shown: action.count, draft: null }
    case 'undo': {
      const previous = past.at(-1)
      return previous
        ? { ...restore(previous), past: past.slice(0, -1), future: [entries, ...future] }
        : session
    }
    case 'redo': {
      const [next, ...rest] = future
      return next ? { ...restore(next), past: [...past, entries], future: rest } : session
    }
    case 'edit': {
      const entry = entries[action.index]
      return {
        ...session,
        draft: entry ? { ...entry, index: action.index, isNew: false, isTouched: false } : null,
      }
    }
    case 'toggle':
      return commit(
        entries.map(({ id, step }, index) => ({
          id,
          step: index === action.index ? switched(step, step.enabled === false) : step,
        })),
      )
    case 'delete':
      return commit(entries.toSpliced(action.index, 1))
    case 'move': {
      const entry = entries[action.index]
      if (!entry || !entries[action.to]) return session
      return commit(entries.toSpliced(action.index, 1).toSpliced(action.to, 0, entry))
    }
  }
}

/** A step that is on has no `enabled`, which keeps the pipeline's file short. */
export function switched(step: Step, isOn: boolean): Step {
  const next: Step = { ...step, enabled: false }
  if (isOn) delete next.enabled
  return next
}
