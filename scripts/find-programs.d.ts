export function findOnPath(names: string[]): string | undefined
export function browserOnPath(): string | undefined
