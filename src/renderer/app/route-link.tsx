import clsx from 'clsx'
import type { ComponentProps, ReactNode } from 'react'
import type { Route } from './history'
import { useNavigate } from './navigation'

/** A button underneath, because a screen has no address to open in another tab. */
export function RouteLink({
  to,
  className = 'truncate font-medium hover:underline',
  ...rest
}: { to: Route } & ComponentProps<'button'>): ReactNode {
  const navigate = useNavigate()
  return (
    <button
      type="button"
      role="link"
      onClick={() => navigate(to)}
      className={clsx('cursor-pointer text-left', className)}
      {...rest}
    />
  )
}
