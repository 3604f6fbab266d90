import { z } from 'zod'

/** Whether this is the name of a zone, such as Europe/Paris. An offset is not one. */
export function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en-US', { timeZone })
    return /^[a-z]/i.test(timeZone)
  } catch {
    return false
  }
}

export const timeZoneSchema = z.string().refine(isTimeZone, 'Name a time zone, such as Europe/Paris or UTC.')
