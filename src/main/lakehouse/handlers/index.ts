import { appHandlers } from './app'
import type { Handlers } from './handler'
import { pipelineHandlers } from './pipelines'
import { runHandlers } from './runs'
import { tableHandlers } from './tables'

export const handlers: Handlers = {
  ...appHandlers,
  ...tableHandlers,
  ...pipelineHandlers,
  ...runHandlers,
}
