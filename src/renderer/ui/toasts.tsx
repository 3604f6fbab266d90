import { CircleAlert, CircleCheck, Hourglass, TriangleAlert, X } from 'lucide-react'
import { Toast } from 'radix-ui'
import { type ReactNode, useSyncExternalStore } from 'react'
import { IconButton } from './icon-button'
import { toastStore } from './toast-store'

const tones = {
  success: { duration: 4000, icon: <CircleCheck className="mt-[3px] text-success" /> },
  waiting: { duration: Infinity, icon: <Hourglass className="mt-[3px] text-muted" /> },
  warning: { duration: 15_000, icon: <TriangleAlert className="mt-[3px] text-warning" /> },
  unattended: { duration: Infinity, icon: <CircleAlert className="mt-[3px] text-danger" /> },
  danger: { duration: 15_000, icon: <CircleAlert className="mt-[3px] text-danger" /> },
}

export function Toasts(): ReactNode {
  const toasts = useSyncExternalStore(toastStore.subscribe, toastStore.read)
  return (
    <Toast.Provider>
      {toasts.map(({ id, tone, message, hint, file, line }) => (
        <Toast.Root
          key={id}
          duration={tones[tone].duration}
          onOpenChange={() => toastStore.dismiss(id)}
          className="floating flex gap-2.5 p-3"
        >
          {tones[tone].icon}
          <div className="min-w-0 flex-1 wrap-anywhere">
            <Toast.Title className="font-medium">{message}</Toast.Title>
            {file && <p className="font-mono text-xs text-muted">{line ? `${file}:${line}` : file}</p>}
            {hint && <Toast.Description className="text-muted">{hint}</Toast.Description>}
          </div>
          <IconButton icon={X} label="Dismiss" className="-my-0.5" onClick={() => toastStore.dismiss(id)} />
        </Toast.Root>
      ))}
      <Toast.Viewport className="fixed right-4 bottom-10 z-60 flex w-90 flex-col gap-2 outline-none" />
    </Toast.Provider>
  )
}
