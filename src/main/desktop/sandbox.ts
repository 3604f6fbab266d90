import { app, dialog } from 'electron'

/** An AppImage's launcher turns Chromium's sandbox off, unasked, where the system would not allow it. */
export async function confirmWithoutSandbox(): Promise<boolean> {
  if (!process.env.APPIMAGE || !app.commandLine.hasSwitch('no-sandbox')) return true
  const { response } = await dialog.showMessageBox({
    type: 'warning',
    message: 'Start Tarn without its sandbox?',
    detail:
      'This system does not let an AppImage confine its window, as is usual from Ubuntu 24.04 on. ' +
      'To keep the sandbox, unpack the .tar.gz instead, and run this once in its folder:\n\n' +
      'sudo chown root chrome-sandbox && sudo chmod 4755 chrome-sandbox',
    buttons: ['Quit', 'Start without it'],
    defaultId: 0,
    cancelId: 0,
  })
  return response === 1
}
