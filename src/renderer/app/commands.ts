import type { Command } from '@shared/contract/events'
import { useAppEvent } from '../api/use-app-event'
import { Channel, useChannel } from './channel'
import { useAppState } from './use-app-state'
import { useWindowEvent } from './use-window-event'

/** With Ctrl or Cmd, as in the desktop menu, except that a browser keeps N and R for itself. */
const browserKeys: Record<Command, string | null> = {
  'open-folder': 'o',
  'add-pipeline': null,
  'import-file': 'i',
  'convert-notebooks': null,
  'new-dashboard': null,
  'run-all': 'Enter',
  'cancel-run': '.',
  search: 'k',
  'show-overview': '1',
  'show-charts': '2',
  'show-sql': '3',
  'show-jobs': '4',
  'show-manual': null,
}

const sent = new Channel<Command>()

/** Lets a button do exactly what the menu item does. */
export function sendCommand(command: Command): void {
  sent.send(command)
}

/** Answers a command from the menu, a shortcut or sendCommand for as long as the component is mounted. */
export function useCommand(command: Command, handler: () => void): void {
  const { host } = useAppState()

  useAppEvent('command', (event) => {
    if (event.command === command) handler()
  })
  useWindowEvent('keydown', (event) => {
    if (host !== 'browser' || event.defaultPrevented || event.altKey) return
    if (!(event.ctrlKey || event.metaKey) || event.key !== browserKeys[command]) return
    event.preventDefault()
    handler()
  })
  useChannel(sent, (other) => {
    if (other === command) handler()
  })
}
