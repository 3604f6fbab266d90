import type { ReactNode } from 'react'
import { Logo } from '../ui/logo'

export function App(): ReactNode {
  return <Logo className="m-8 size-10" />
}
