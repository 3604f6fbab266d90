export const root: string
export function findOnPath(names: string[]): string | undefined
export function browserOnPath(): string | undefined
export function hasDisplay(): boolean
export function installedElectron(): string | undefined
