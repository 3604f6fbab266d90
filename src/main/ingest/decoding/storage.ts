export const UTF8 = 'utf-8'
export const WINDOWS_1252 = 'windows-1252'
export const WINDOWS_1250 = 'windows-1250'
