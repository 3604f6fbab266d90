/** How long closing may take, once the user has asked to quit. */
export const QUIT_DEADLINE_MS = 8000

/**
 * Ends the process even while a query is running, for which `process.exit` would wait. Tables are safe: a commit
 * is whole or absent.
 */
export function exitNow(code: number): void {
  // Replacing the program is the only way to end its threads and still choose the exit code.
  if (process.platform !== 'win32' && !process.versions.electron)
    process.execve?.('/bin/sh', ['sh', '-c', `exit ${code}`])
  process.kill(process.pid, 'SIGKILL')
}
