import type { CarryOptions } from '../../pipelines/columns/carry-renames'
import type { RequestContext } from './handler'

export function carryOptions({ workspace: { trust, lakehouse }, signal }: RequestContext): CarryOptions {
  return { signal, isTrusted: (pipeline) => trust.hasPipeline(lakehouse.root, pipeline) }
}
