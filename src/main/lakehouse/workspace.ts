import { z } from 'zod'
import {
  type Reply,
  type RequestInput,
  type RequestName,
  type RequestResult,
  requests,
} from '@shared/contract'
import { TarnError, toProblem } from '@shared/errors'
import { handlers } from './handlers'
import type { Handler } from './handlers/handler'
import { Settings } from './settings'
import { type WorkspaceOptions, WorkspaceState } from './workspace-state'

/** The running app behind any transport: its state, and the contract's handlers. */
export class Workspace extends WorkspaceState {
  static async create(options: WorkspaceOptions): Promise<Workspace> {
    return new Workspace(
      options,
      options.remember ? await Settings.load(options.dataFolder) : Settings.transient(),
    )
  }

  async call<Name extends RequestName>(
    name: Name,
    input: RequestInput<Name>,
    signal = new AbortController().signal,
  ): Promise<RequestResult<Name>> {
    const checked = requests[name].input.safeParse(input)
    if (!checked.success)
      throw new TarnError(`The request ${name} is not valid. ${z.prettifyError(checked.error)}`, {
        code: 'usage',
      })
    const handler = handlers[name] as Handler<Name>
    return handler(checked.data as Parameters<Handler<Name>>[0], { workspace: this, signal })
  }

  /** `call` for a transport: it trusts nothing about its arguments, and never throws. */
  async reply(name: unknown, input: unknown, signal?: AbortSignal): Promise<Reply> {
    try {
      if (typeof name !== 'string' || !Object.hasOwn(requests, name))
        throw new TarnError('There is no such request.', { code: 'usage' })
      return { ok: true, value: await this.call(name as RequestName, input as never, signal) }
    } catch (error) {
      return { ok: false, problem: toProblem(error) }
    }
  }
}
