import { appHandlers } from './app'
import { byExampleHandlers } from './by-example'
import { chartHandlers } from './charts'
import { dashboardHandlers } from './dashboards'
import { convertHandlers } from './convert'
import { definitionHandlers } from './definition'
import { demoHandlers } from './demo'
import { exportHandlers } from './export'
import { gridHandlers } from './grid'
import type { Handlers } from './handler'
import { importHandlers } from './import'
import { pipelineHandlers } from './pipelines'
import { profileHandlers } from './profile'
import { queryHandlers } from './queries'
import { refreshHandlers } from './refresh'
import { rememberedHandlers } from './remembered'
import { runHandlers } from './runs'
import { savedChartHandlers } from './saved-charts'
import { sqlHandlers } from './sql'
import { tableHandlers } from './tables'
import { triggerHandlers } from './triggers'
import { upkeepHandlers } from './upkeep'
import { versionHandlers } from './versions'
import { wranglerHandlers } from './wrangler'

export const handlers: Handlers = {
  ...appHandlers,
  ...tableHandlers,
  ...gridHandlers,
  ...profileHandlers,
  ...upkeepHandlers,
  ...versionHandlers,
  ...convertHandlers,
  ...definitionHandlers,
  ...demoHandlers,
  ...byExampleHandlers,
  ...chartHandlers,
  ...savedChartHandlers,
  ...dashboardHandlers,
  ...exportHandlers,
  ...importHandlers,
  ...pipelineHandlers,
  ...runHandlers,
  ...refreshHandlers,
  ...triggerHandlers,
  ...sqlHandlers,
  ...queryHandlers,
  ...rememberedHandlers,
  ...wranglerHandlers,
}
