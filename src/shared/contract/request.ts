import type { z } from 'zod'

/** One entry of the contract: a schema that checks the input, and the type of the result. */
export interface Request<Input extends z.ZodType, Result> {
  input: Input
  /** Never set: it only carries the type. */
  result?: Result
}

export interface RequestBuilder<Input extends z.ZodType> {
  returns<Result = null>(): Request<Input, Result>
}

export function takes<Input extends z.ZodType>(input: Input): RequestBuilder<Input> {
  return { returns: () => ({ input }) }
}
