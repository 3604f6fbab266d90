import type { Theme } from '@shared/contract/app'
import { useLayoutEffect } from 'react'

export function useTheme(theme: Theme): void {
  useLayoutEffect(() => {
    const systemIsDark = matchMedia('(prefers-color-scheme: dark)')
    const apply = (): void => {
      const system = systemIsDark.matches ? 'dark' : 'light'
      document.documentElement.dataset.theme = theme === 'system' ? system : theme
    }
    apply()
    systemIsDark.addEventListener('change', apply)
    return () => systemIsDark.removeEventListener('change', apply)
  }, [theme])
}
