import { ArrowLeft, Search, X } from 'lucide-react'
import { Dialog } from 'radix-ui'
import { type ReactNode, useEffect, useRef, useState } from 'react'
import { IconButton } from '../ui/icon-button'
import { TextField } from '../ui/text-field'
import { FIRST_PAGE, type ManualPlace, pages } from './manual'
import './manual.css'
import { PageView } from './page-view'

/** Lies over the screen, so that looking something up leaves no work. */
export function ManualView({ onClose }: { onClose: () => void }): ReactNode {
  const [visited, setVisited] = useState<ManualPlace[]>([{ path: FIRST_PAGE }])
  const [search, setSearch] = useState('')
  const article = useRef<HTMLElement>(null)
  const place = visited.at(-1)
  const page = pages.find(({ path }) => path === place?.path)
  const words = search.toLowerCase().split(/\s+/).filter(Boolean)
  const hasWords = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word))
  const found = pages
    .filter(({ text }) => hasWords(text))
    .sort((a, b) => Number(hasWords(b.title)) - Number(hasWords(a.title)))
  const follow = (next: ManualPlace): void => setVisited([...visited, next])

  useEffect(() => {
    const heading = article.current?.querySelector(`[data-anchor="${CSS.escape(place?.anchor ?? '')}"]`)
    if (heading) heading.scrollIntoView()
    else article.current?.scrollTo(0, 0)
  }, [place])

  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-50 bg-scrim" />
        <Dialog.Content
          aria-describedby={undefined}
          className="floating fixed inset-6 mx-auto flex max-w-280 overflow-hidden"
        >
          <nav aria-label="Pages" className="flex w-60 shrink-0 flex-col gap-2 border-r bg-sunken pt-3">
            <div className="flex items-center justify-between pr-2 pl-4">
              <Dialog.Title className="text-base font-semibold">Manual</Dialog.Title>
              <IconButton
                icon={ArrowLeft}
                label="Previous page"
                disabled={visited.length === 1}
                onClick={() => setVisited(visited.slice(0, -1))}
              />
            </div>
            <TextField
              hideLabel
              label="Search the manual"
              placeholder="Search"
              icon={Search}
              className="mx-2"
              value={search}
              onChange={setSearch}
              onKeyDown={({ key }) => key === 'Enter' && found[0] && follow({ path: found[0].path })}
            />
            <div className="overflow-y-auto px-2 pb-2">
              {found.map(({ path, title }) => (
                <button
                  key={path}
                  type="button"
                  title={title}
                  aria-current={path === page?.path ? 'page' : undefined}
                  className="block h-7 w-full truncate rounded-md px-2 text-left hover:bg-hover aria-[current]:bg-accent-soft aria-[current]:font-medium"
                  onClick={() => follow({ path })}
                >
                  {title}
                </button>
              ))}
              {found.length === 0 && <p className="px-2 text-muted">No page has those words.</p>}
            </div>
          </nav>
          <article ref={article} tabIndex={0} className="min-w-0 flex-1 overflow-y-auto -outline-offset-2">
            <div className="manual-page">{page && <PageView page={page} onFollow={follow} />}</div>
          </article>
          <IconButton icon={X} label="Close" className="absolute top-3 right-4 bg-raised" onClick={onClose} />
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  )
}
