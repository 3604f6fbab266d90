import { createHash, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'
import { TarnError } from '@shared/errors'

export const MAX_BODY_BYTES = 2 ** 20

// Any port, because an SSH tunnel may listen on another one than the server does.
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i

export class Refusal extends TarnError {
  constructor(
    readonly status: number,
    message: string,
    hint?: string,
  ) {
    super(message, { hint })
  }
}

/** Keeps out other sites' pages, also those whose name has been pointed at this machine. */
export function checkOrigin({ headers: { host = '', origin } }: IncomingMessage): void {
  if (!LOOPBACK_HOST.test(host)) throw new Refusal(403, 'Tarn answers only at 127.0.0.1 or localhost.')
  if (origin !== undefined && origin !== `http://${host}`) {
    throw new Refusal(403, 'Tarn answers only its own page.')
  }
}

export function checkToken({ headers }: IncomingMessage, token: string): void {
  if (!timingSafeEqual(digest(headers.authorization ?? ''), digest(`Bearer ${token}`))) {
    throw new Refusal(
      401,
      'This page does not have the token of the running server.',
      'Open the whole address that tarn serve printed.',
    )
  }
}

export async function readCall(request: IncomingMessage): Promise<{ name: unknown; input: unknown }> {
  const chunks: Buffer[] = []
  let bytes = 0
  // An oversized body is read to its end but not kept: a sender that is cut off never sees the reason.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    bytes += chunk.length
    if (bytes <= MAX_BODY_BYTES) chunks.push(chunk)
  }
  if (bytes > MAX_BODY_BYTES) throw new Refusal(413, 'The request is larger than 1 MiB.')
  try {
    const { name, input } = JSON.parse(Buffer.concat(chunks).toString()) as Record<string, unknown>
    return { name, input }
  } catch {
    throw new Refusal(400, 'The request is not a JSON object.')
  }
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest()
}
