import { lazy, type ReactNode, Suspense, useState } from 'react'
import { useCommand } from '../app/commands'

// The pages and the Markdown parser load on first use.
const ManualView = lazy(async () => ({ default: (await import('./manual-view')).ManualView }))

export function Help(): ReactNode {
  const [isOpen, setIsOpen] = useState(false)
  useCommand('show-manual', () => setIsOpen(true))
  return <Suspense>{isOpen && <ManualView onClose={() => setIsOpen(false)} />}</Suspense>
}
