import { withBytes } from './raw-file'
import type { Part } from '../model'

const SMALL_BYTES = 2 ** 12
const HELD_BYTES = 2 ** 22

/** Opening a small file costs more than all that is then done with it, so it is read once and held. */
export function holdSmallParts(parts: readonly Part[]): Promise<Part[]> {
  let held = 0
  return Promise.all(
    parts.map(async (part) => {
      const { file } = part
      if (file.size > SMALL_BYTES || (held += file.size) > HELD_BYTES) return part
      return { ...part, file: { ...file, content: await withBytes(file, (read) => read(0, file.size)) } }
    }),
  )
}
