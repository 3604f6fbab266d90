import type { PageView } from '@shared/dashboard/page-view'
import { Download, FileCode2, FileText } from 'lucide-react'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { useAppState } from '../app/use-app-state'
import { download } from '../export/download'
import { Button } from '../ui/button'
import { Menu, MenuItem } from '../ui/menu'
import { toast } from '../ui/toast-store'

export function ExportMenu({
  name,
  view,
  disabled,
}: {
  name: string
  view: PageView
  disabled: boolean
}): ReactNode {
  const isDesktop = useAppState().host === 'desktop'
  const exporting = useAction('dashboards.export')

  async function start(format: 'html' | 'pdf'): Promise<void> {
    // A browser cannot be made to write a PDF, but it can print the page that it is given.
    const exported = await exporting
      .mutateAsync({ name, view, format: isDesktop ? format : 'html' })
      .catch(() => null)
    if (!exported) return
    if (exported.download) download(exported.download, exported.fileName)
    toast(
      `Exported ${exported.fileName}${format === 'pdf' && !isDesktop ? '. Open it and print it to PDF.' : ''}`,
    )
  }

  return (
    <Menu
      trigger={
        <Button icon={Download} busy={exporting.isPending} disabled={disabled}>
          Export
        </Button>
      }
    >
      <MenuItem
        icon={FileCode2}
        title="One file that opens offline, with tooltips and its data"
        onSelect={() => void start('html')}
      >
        HTML file
      </MenuItem>
      <MenuItem icon={FileText} onSelect={() => void start('pdf')}>
        {isDesktop ? 'PDF' : 'PDF, by printing'}
      </MenuItem>
    </Menu>
  )
}
