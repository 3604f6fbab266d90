import { z } from 'zod'
import { takes } from './request'

export const triggerRequests = {
  /** Turns the open folder's triggers on or off. The choice is stored outside the folder. */
  'triggers.enable': takes(z.object({ enabled: z.boolean() })).returns(),
}
