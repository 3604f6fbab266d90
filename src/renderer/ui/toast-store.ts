import { type Problem, toProblem } from '@shared/errors'

export interface Toast extends Problem {
  id: number
  tone: 'success' | 'warning' | 'danger' | 'unattended' | 'waiting'
}

const MOST_SHOWN = 3
const listeners = new Set<() => void>()
let toasts: Toast[] = []
let lastId = 0

function publish(next: Toast[]): void {
  toasts = next
  for (const listener of listeners) listener()
}

function show(problem: Problem, tone: Toast['tone']): void {
  const others = toasts.filter(({ message }) => message !== problem.message)
  publish([...others, { ...problem, tone, id: ++lastId }].slice(-MOST_SHOWN))
}

export function toast(message: string, warnings: readonly string[] = []): void {
  if (warnings.length === 0) show({ message }, 'success')
  else show({ message, hint: warnings.join(' ') }, 'warning')
}

/** Stays until it is called with null. */
export function toastWaiting(problem: Problem | null): void {
  publish(toasts.filter(({ tone }) => tone !== 'waiting'))
  if (problem) show(problem, 'waiting')
}

/** For a failure in the background. It stays until it is dismissed, as nobody may be looking. */
export function toastUnattended(problem: Problem): void {
  show(problem, 'unattended')
}

/** Says nothing of a cancellation, which the user asked for. */
export function toastError(error: unknown): void {
  const problem = toProblem(error)
  if (problem.code !== 'cancelled') show(problem, 'danger')
}

export const toastStore = {
  read: (): Toast[] => toasts,
  dismiss: (id: number): void => publish(toasts.filter((shown) => shown.id !== id)),
  subscribe: (listener: () => void): (() => void) => {
    listeners.add(listener)
    return () => listeners.delete(listener)
  },
}
