import { ShieldCheck } from 'lucide-react'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { Button } from './button'

export function TrustButton(): ReactNode {
  const trust = useAction('folder.trust')
  return (
    <Button icon={ShieldCheck} busy={trust.isPending} onClick={() => trust.mutate({})}>
      Trust this folder
    </Button>
  )
}
