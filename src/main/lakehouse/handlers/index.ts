import { appHandlers } from './app'
import { chartHandlers } from './charts'
import { exportHandlers } from './export'
import { gridHandlers } from './grid'
import type { Handlers } from './handler'
import { pipelineHandlers } from './pipelines'
import { runHandlers } from './runs'
import { savedChartHandlers } from './saved-charts'
import { sqlHandlers } from './sql'
import { tableHandlers } from './tables'

export const handlers: Handlers = {
  ...appHandlers,
  ...tableHandlers,
  ...gridHandlers,
  ...chartHandlers,
  ...savedChartHandlers,
  ...exportHandlers,
  ...pipelineHandlers,
  ...runHandlers,
  ...sqlHandlers,
}
