import type { UnsavedSteps } from '@shared/contract/remembered'
import { useEffect, useEffectEvent, useState } from 'react'
import { useRemembered } from '../api/use-remembered'
import { type Route, routeKey } from '../app/history'

type Place = Pick<UnsavedSteps, 'from' | 'saved'>

/** The screen on which the steps were made. Each has at most one set of them. */
export function screenOf({ from, saved }: Place): Route {
  return saved
    ? { screen: 'steps', pipeline: saved.pipeline, name: saved.name }
    : { screen: 'wrangler', name: from }
}

export function isSamePlace(a: Place, b: Place): boolean {
  return routeKey(screenOf(a)) === routeKey(screenOf(b))
}

/** Stores the steps while they differ from the saved ones, so that they outlive the window. */
export function useStoredSteps(
  current: UnsavedSteps,
  isChanged: boolean,
): { isStored: boolean; forget: () => void } {
  const { remembered, remember } = useRemembered()
  const [stored, setStored] = useState<string>()
  const text = isChanged ? JSON.stringify(current) : ''
  const put = (entries: UnsavedSteps[]): Promise<boolean> =>
    remember(({ unsavedSteps }) => ({
      unsavedSteps: [...unsavedSteps.filter((other) => !isSamePlace(other, current)), ...entries],
    }))
  const store = useEffectEvent(() => {
    if (!isChanged && !remembered.unsavedSteps.some((other) => isSamePlace(other, current))) return
    void put(isChanged ? [current] : []).then((isStored) => isStored && setStored(text))
  })
  useEffect(() => store(), [text])
  return { isStored: stored === text, forget: () => void put([]) }
}
