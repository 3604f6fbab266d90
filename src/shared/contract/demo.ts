import { z } from 'zod'
import { takes } from './request'

/** `unavailable` in a folder that the demo did not make. */
export type SimulationState = 'unavailable' | 'off' | 'on'

export const demoRequests = {
  'demo.simulation': takes(z.object({})).returns<SimulationState>(),
  /** Starts or stops generated ticks and device readings. Closing the folder stops them too. */
  'demo.simulate': takes(z.object({ enabled: z.boolean() })).returns(),
}
