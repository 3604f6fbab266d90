import type { PipelineSummary } from '@shared/contract/pipelines'
import { ListChecks, Route } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Button } from '../ui/button'
import { PlanDialog } from './plan-dialog'
import { VerifyDialog } from './verify-dialog'

export function RefreshButtons({ pipeline }: { pipeline: PipelineSummary }): ReactNode {
  const [shown, setShown] = useState<'plan' | 'verify' | null>(null)
  const close = (): void => setShown(null)
  return (
    <>
      <Button variant="ghost" icon={Route} onClick={() => setShown('plan')}>
        Show plan
      </Button>
      <Button variant="ghost" icon={ListChecks} onClick={() => setShown('verify')}>
        Verify
      </Button>
      {shown === 'plan' && <PlanDialog pipeline={pipeline} onClose={close} />}
      {shown === 'verify' && <VerifyDialog pipeline={pipeline} onClose={close} />}
    </>
  )
}
