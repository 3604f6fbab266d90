import { Folder, FolderX, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { useAppState } from '../app/use-app-state'
import { Badge } from '../ui/badge'
import { IconButton } from '../ui/icon-button'

export function RecentFolders(): ReactNode {
  const { recentFolders } = useAppState()
  const open = useAction('folder.open')
  const forget = useAction('folder.forget')
  if (recentFolders.length === 0) return null

  return (
    <section aria-label="Recent folders" className="mt-8">
      <h2 className="mb-2 text-xs font-medium text-muted">Recent folders</h2>
      <ul className="card max-h-56 overflow-y-auto p-1">
        {recentFolders.map(({ path, name, exists }) => (
          <li key={path} className="flex items-center rounded-md pr-1.5 hover:bg-hover">
            <button
              type="button"
              title={path}
              onClick={() => open.mutate({ path })}
              className="flex min-w-0 flex-1 items-center gap-2.5 rounded-md px-2.5 py-1.5 text-left"
            >
              {exists ? <Folder className="text-accent" /> : <FolderX className="text-muted" />}
              <span className="min-w-0 flex-1">
                <span className="block truncate font-medium">{name}</span>
                <span className="block truncate text-xs text-muted">{path}</span>
              </span>
              {!exists && <Badge>Not found</Badge>}
            </button>
            <IconButton
              icon={X}
              label={`Remove ${name} from the list`}
              onClick={() => forget.mutate({ path })}
            />
          </li>
        ))}
      </ul>
    </section>
  )
}
