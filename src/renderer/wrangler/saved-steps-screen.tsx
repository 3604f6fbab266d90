import type { SavedRecipe } from '@shared/contract/wrangler'
import { type ReactNode, useState } from 'react'
import { useRequest } from '../api/use-request'
import { confirmLeaving } from '../app/unsaved-store'
import { Button } from '../ui/button'
import { Loaded } from '../ui/loaded'
import { Wrangler } from './wrangler'
import { WranglerHeader } from './wrangler-header'

/** Reopens a table's steps. A later edit to the pipeline's file is offered, and never replaces work unasked. */
export function SavedStepsScreen({ pipeline, name }: { pipeline: string; name: string }): ReactNode {
  const query = useRequest('wrangler.open', { pipeline, name }, { gcTime: 0 })
  const [opened, setOpened] = useState<SavedRecipe>()
  const latest = query.data
  if (latest && !opened) setOpened(latest)

  if (!opened) {
    return (
      <>
        <WranglerHeader table={name} />
        <Loaded query={query}>{() => null}</Loaded>
      </>
    )
  }
  const notice = latest && latest.revision !== opened.revision && (
    <div role="alert" className="flex items-center gap-3 border-b bg-warning/10 px-4 py-1.5">
      <p className="flex-1">
        These steps were changed outside this window. Load that version, or save yours under another name.
      </p>
      <Button onClick={() => void confirmLeaving().then((mayLoad) => mayLoad && setOpened(latest))}>
        Load that version
      </Button>
    </div>
  )
  return <Wrangler key={opened.revision} from={opened.from} saved={opened} notice={notice} />
}
