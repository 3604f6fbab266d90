import type { Theme } from '@shared/contract/app'
import { CircleHelp, type LucideIcon, Monitor, Moon, Sun } from 'lucide-react'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { sendCommand } from '../app/commands'
import { useAppState } from '../app/use-app-state'
import { IconButton } from '../ui/icon-button'

const themes: Record<Theme, { label: string; icon: LucideIcon }> = {
  system: { label: 'System theme', icon: Monitor },
  light: { label: 'Light theme', icon: Sun },
  dark: { label: 'Dark theme', icon: Moon },
}

export function ThemeSwitch(): ReactNode {
  const { theme: chosen, version } = useAppState()
  const setTheme = useAction('app.setTheme')
  return (
    <div className="flex h-10 shrink-0 items-center gap-0.5 border-t pr-2.5 pl-4">
      <span className="flex-1 text-xs text-muted">Tarn {version}</span>
      <IconButton
        icon={CircleHelp}
        label="Help"
        className="mr-2"
        onClick={() => sendCommand('show-manual')}
      />
      {(Object.keys(themes) as Theme[]).map((theme) => (
        <IconButton
          key={theme}
          {...themes[theme]}
          aria-pressed={theme === chosen}
          onClick={() => setTheme.mutate({ theme })}
        />
      ))}
    </div>
  )
}
