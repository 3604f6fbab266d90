import { Menu, type MenuItemConstructorOptions as Item } from 'electron'
import type { AppState, Theme } from '@shared/contract/app'
import type { Command } from '@shared/contract/events'

export interface MenuActions {
  command(command: Command): void
  openFolder(path: string): void
  closeFolder(): void
  setTheme(theme: Theme): void
}

const commands: Record<Command, { label: string; accelerator: string }> = {
  'open-folder': { label: 'Open Folder…', accelerator: 'CmdOrCtrl+O' },
  'add-pipeline': { label: 'Add Pipeline…', accelerator: 'CmdOrCtrl+N' },
  'import-file': { label: 'Import File…', accelerator: 'CmdOrCtrl+I' },
  'convert-notebooks': { label: 'Convert Notebooks…', accelerator: 'CmdOrCtrl+Shift+K' },
  'new-dashboard': { label: 'New Dashboard…', accelerator: 'CmdOrCtrl+Shift+N' },
  'run-all': { label: 'Run All', accelerator: 'CmdOrCtrl+R' },
  'cancel-run': { label: 'Cancel Run', accelerator: 'CmdOrCtrl+.' },
  search: { label: 'Find Anything…', accelerator: 'CmdOrCtrl+K' },
  'show-overview': { label: 'Overview', accelerator: 'CmdOrCtrl+1' },
  'show-charts': { label: 'Charts', accelerator: 'CmdOrCtrl+2' },
  'show-sql': { label: 'SQL', accelerator: 'CmdOrCtrl+3' },
  'show-jobs': { label: 'Jobs', accelerator: 'CmdOrCtrl+4' },
  'show-manual': { label: 'Tarn Manual', accelerator: 'F1' },
}

const themeLabels: Record<Theme, string> = { system: 'System', light: 'Light', dark: 'Dark' }
const separator: Item = { type: 'separator' }
const isMac = process.platform === 'darwin'

export function buildMenu(state: AppState, actions: MenuActions): Menu {
  const hasFolder = state.folder !== null
  const item = (id: Command): Item => ({
    id,
    ...commands[id],
    enabled: hasFolder || id === 'open-folder' || id === 'show-manual',
    click: () => actions.command(id),
  })
  const recent = state.recentFolders.map(
    // A single ampersand would mark a mnemonic.
    ({ path }): Item => ({ label: path.replaceAll('&', '&&'), click: () => actions.openFolder(path) }),
  )
  const themes = (Object.keys(themeLabels) as Theme[]).map((theme): Item => ({
    id: `theme-${theme}`,
    label: themeLabels[theme],
    type: 'radio',
    checked: theme === state.theme,
    click: () => actions.setTheme(theme),
  }))

  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('open-folder'),
        { id: 'recent', label: 'Open Recent', enabled: recent.length > 0, submenu: recent },
        { id: 'close-folder', label: 'Close Folder', enabled: hasFolder, click: () => actions.closeFolder() },
        separator,
        item('import-file'),
        item('convert-notebooks'),
        item('new-dashboard'),
        separator,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        item('show-overview'),
        item('show-charts'),
        item('show-sql'),
        item('show-jobs'),
        item('search'),
        separator,
        { label: 'Theme', submenu: themes },
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
        separator,
        { role: 'toggleDevTools' },
      ],
    },
    { label: '&Pipeline', submenu: [item('run-all'), item('cancel-run'), separator, item('add-pipeline')] },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    {
      role: 'help',
      label: '&Help',
      submenu: [item('show-manual'), ...(isMac ? [] : [{ role: 'about' } as const])],
    },
  ])
}
