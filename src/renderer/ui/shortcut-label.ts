/** A key pressed with Ctrl, or with Cmd on a Mac. */
export function shortcutLabel(key: string): string {
  return `${navigator.userAgent.includes('Mac') ? 'Cmd' : 'Ctrl'}+${key}`
}
