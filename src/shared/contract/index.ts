import type { z } from 'zod'
import type { Problem } from '../errors'
import { appRequests } from './app'
import { byExampleRequests } from './by-example'
import { chartRequests } from './charts'
import { dashboardRequests } from './dashboards'
import { convertRequests } from './convert'
import { definitionRequests } from './definition'
import { demoRequests } from './demo'
import type { AppEvent } from './events'
import { exportRequests } from './export'
import { gridRequests } from './grid'
import { importRequests } from './import'
import { pipelineRequests } from './pipelines'
import { profileRequests } from './profile'
import { queryRequests } from './queries'
import { refreshRequests } from './refresh'
import { rememberedRequests } from './remembered'
import { runRequests } from './runs'
import { savedChartRequests } from './saved-charts'
import { sqlRequests } from './sql'
import { tableRequests } from './tables'
import { triggerRequests } from './triggers'
import { upkeepRequests } from './upkeep'
import { versionRequests } from './versions'
import { wranglerRequests } from './wrangler'

/** Everything that the window and the command line can ask for. It types both sides of each transport. */
export const requests = {
  ...appRequests,
  ...tableRequests,
  ...gridRequests,
  ...profileRequests,
  ...upkeepRequests,
  ...versionRequests,
  ...convertRequests,
  ...definitionRequests,
  ...demoRequests,
  ...byExampleRequests,
  ...chartRequests,
  ...savedChartRequests,
  ...dashboardRequests,
  ...exportRequests,
  ...importRequests,
  ...pipelineRequests,
  ...runRequests,
  ...refreshRequests,
  ...triggerRequests,
  ...sqlRequests,
  ...queryRequests,
  ...rememberedRequests,
  ...wranglerRequests,
}

type Requests = typeof requests

export type RequestName = keyof Requests
export type RequestInput<Name extends RequestName> = z.input<Requests[Name]['input']>
export type CheckedInput<Name extends RequestName> = z.output<Requests[Name]['input']>
export type RequestResult<Name extends RequestName> = Required<Requests[Name]>['result']

export type Reply<Value = unknown> = { ok: true; value: Value } | { ok: false; problem: Problem }

/** How the renderer reaches the handlers. Over IPC the preload provides it as `window.tarn`. */
export interface Bridge {
  /** The caller picks `id`, to cancel by: an AbortSignal cannot cross the context bridge. */
  request(id: string, name: RequestName, input: unknown): Promise<Reply>
  cancel(id: string): void
  subscribe(listener: (event: AppEvent) => void): () => void
  /** Where a dropped file or folder is on disk. A browser cannot tell, and gives null. */
  pathOf(file: File): string | null
  /** In a browser, takes the place of `import.stage`. */
  upload?(file: File, signal: AbortSignal): Promise<Reply>
}
