import type { Folder } from '@shared/contract/app'
import { ChevronsUpDown, ExternalLink, Folder as FolderIcon, FolderOpen, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { sendCommand } from '../app/commands'
import { useAppState } from '../app/use-app-state'
import { Logo } from '../ui/logo'
import { Menu, MenuItem, MenuSeparator } from '../ui/menu'

export function FolderSwitcher({ folder }: { folder: Folder }): ReactNode {
  const { host, recentFolders } = useAppState()
  const open = useAction('folder.open')
  const close = useAction('folder.close')
  const reveal = useAction('folder.reveal')
  const others = recentFolders.filter(({ path, exists }) => exists && path !== folder.path)

  return (
    <Menu
      trigger={
        <button
          type="button"
          title={folder.path}
          aria-label={`Folder: ${folder.name}`}
          className="flex h-8 min-w-0 items-center gap-2 rounded-md px-1.5 font-semibold hover:bg-hover"
        >
          <Logo className="size-5" />
          <span className="truncate">{folder.name}</span>
          <ChevronsUpDown className="size-3 text-muted" />
        </button>
      }
    >
      {others.map(({ path, name }) => (
        <MenuItem key={path} icon={FolderIcon} title={path} onSelect={() => open.mutate({ path })}>
          {name}
        </MenuItem>
      ))}
      {others.length > 0 && <MenuSeparator />}
      <MenuItem icon={FolderOpen} onSelect={() => sendCommand('open-folder')}>
        Open folder…
      </MenuItem>
      {host === 'desktop' && (
        <MenuItem icon={ExternalLink} onSelect={() => reveal.mutate({ path: '.' })}>
          Reveal in file manager
        </MenuItem>
      )}
      <MenuItem icon={X} onSelect={() => close.mutate({})}>
        Close folder
      </MenuItem>
    </Menu>
  )
}
