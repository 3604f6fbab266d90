import type { NamedQuery } from '@shared/contract/queries'
import { FolderOpen, Save, Trash2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { useWindowEvent } from '../app/use-window-event'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { IconButton } from '../ui/icon-button'
import { Loaded } from '../ui/loaded'
import { Popover } from '../ui/popover'
import { shortcutLabel } from '../ui/shortcut-label'
import { TextField } from '../ui/text-field'
import { toast } from '../ui/toast-store'
import { useSqlSession } from './sql-session'
import { isEdited } from './use-sql-tabs'

/** Saves the current tab under its name. It asks for one if the tab has none, is unchanged, or meets a conflict. */
export function SaveNamedQueryButton(): ReactNode {
  const { current, change } = useSqlSession()
  const { id, sql, saved } = current
  const [name, setName] = useState<string | null>(null)
  const saving = useAction('queries.save', { inlineError: true })

  function save(as: string): void {
    saving.mutate(
      { name: as, sql, replaces: as === saved?.name ? saved.sql : null },
      {
        onSuccess({ file }) {
          change(id, { saved: { name: as, sql } })
          setName(null)
          toast(`Saved ${file}.`)
        },
        onError: () => setName(as),
      },
    )
  }

  function begin(): void {
    saving.reset()
    if (saved && isEdited(current)) save(saved.name)
    else setName(saved?.name ?? '')
  }

  useWindowEvent('keydown', (event) => {
    if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return
    event.preventDefault()
    if (sql.trim() && !(event.target as Element).closest('[role=dialog]')) begin()
  })

  return (
    <>
      <Button variant="ghost" icon={Save} title={shortcutLabel('S')} disabled={!sql.trim()} onClick={begin}>
        Save query
      </Button>
      {name !== null && (
        <Dialog
          title="Save query"
          description="Keeps the SQL as a file in this folder, under queries."
          submit={{
            label: 'Save',
            disabled: !name.trim(),
            busy: saving.isPending,
            error: saving.error,
            onSubmit: () => save(name.trim()),
          }}
          onClose={() => setName(null)}
        >
          <TextField
            label="Name"
            hint={saved && 'Another name makes a copy.'}
            value={name}
            onChange={setName}
          />
        </Dialog>
      )}
    </>
  )
}

export function NamedQueriesButton(): ReactNode {
  const { tabs, open, change } = useSqlSession()
  const [isOpen, setIsOpen] = useState(false)
  const [deleting, setDeleting] = useState<NamedQuery>()
  const list = useRequest('queries.list', {}, { staleTime: 0, enabled: isOpen })
  const deletion = useAction('queries.delete')

  function remove({ name }: NamedQuery): void {
    const tab = tabs.find(({ saved }) => saved?.name === name)
    deletion.mutate({ name }, { onSuccess: () => tab && change(tab.id, { saved: undefined }) })
    setDeleting(undefined)
  }

  return (
    <>
      <Popover
        label="Saved queries"
        open={isOpen}
        onOpenChange={setIsOpen}
        trigger={
          <Button variant="ghost" icon={FolderOpen}>
            Saved queries
          </Button>
        }
      >
        <div className="-m-1.5 max-h-[55vh] w-96 overflow-y-auto">
          <Loaded query={list}>
            {(queries) =>
              queries.length === 0 ? (
                <p className="p-6 text-center text-muted">Queries that you save appear here.</p>
              ) : (
                queries.map((query) => (
                  <div key={query.name} className="flex items-center rounded-md pr-1.5 hover:bg-hover">
                    <button
                      type="button"
                      className="min-w-0 flex-1 rounded-md px-2 py-1.5 text-left *:block *:truncate"
                      onClick={() => {
                        open(query)
                        setIsOpen(false)
                      }}
                    >
                      <span className="font-medium">{query.name}</span>
                      <span className="font-mono text-xs text-muted">
                        {'sql' in query.content
                          ? query.content.sql.slice(0, 200)
                          : query.content.error.message}
                      </span>
                    </button>
                    <IconButton
                      icon={Trash2}
                      label={`Delete ${query.name}`}
                      onClick={() => setDeleting(query)}
                    />
                  </div>
                ))
              )
            }
          </Loaded>
        </div>
      </Popover>
      {deleting && (
        <Dialog
          title={`Delete ${deleting.name}?`}
          description="This cannot be undone."
          submit={{ label: 'Delete', danger: true, onSubmit: () => remove(deleting) }}
          onClose={() => setDeleting(undefined)}
        >
          {deleting.file} is removed from this folder.
        </Dialog>
      )}
    </>
  )
}
