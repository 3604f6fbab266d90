import { randomBytes } from 'node:crypto'
import { routes } from '@shared/transport'

export interface Download {
  /** In the scratch folder, so one that is never fetched goes when the folder closes. */
  file: string
  fileName: string
}

/** Finished exports that wait for a browser. A link cannot carry the token, so each has a secret address. */
export class Downloads {
  private readonly waiting = new Map<string, Download>()

  offer(download: Download): string {
    const address = `${routes.downloads}${randomBytes(24).toString('hex')}`
    this.waiting.set(address, download)
    return address
  }

  /** An address works once. */
  take(address: string): Download | undefined {
    const download = this.waiting.get(address)
    this.waiting.delete(address)
    return download
  }
}
