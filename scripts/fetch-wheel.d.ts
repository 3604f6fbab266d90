export function sha256(content: string | Buffer): string
export function fetchWheel(
  pin: { project: string; file: string; checksum: string },
  cache: string,
): Promise<Buffer>
