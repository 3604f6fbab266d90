import type { CheckedInput, RequestName, RequestResult } from '@shared/contract'
import type { WorkspaceState } from '../workspace-state'

export interface RequestContext {
  workspace: WorkspaceState
  /** Aborted when the caller no longer wants the answer. */
  signal: AbortSignal
}

export type Handler<Name extends RequestName> = (
  input: CheckedInput<Name>,
  context: RequestContext,
) => Promise<RequestResult<Name>> | RequestResult<Name>

/** The handlers of every request whose name begins with `Prefix` and a dot. */
export type Handlers<Prefix extends string = string> = {
  [Name in Extract<RequestName, `${Prefix}.${string}`>]: Handler<Name>
}
