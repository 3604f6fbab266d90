import type { Command } from '@shared/contract/events'
import { dashboardTitle } from '@shared/dashboard/tile-labels'
import {
  BookOpen,
  ChartLine,
  FileUp,
  FolderOpen,
  FolderX,
  History,
  LayoutDashboard,
  LayoutGrid,
  NotebookText,
  Play,
  Plus,
  Square,
  SquareTerminal,
  SunMoon,
  WandSparkles,
  Workflow,
} from 'lucide-react'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { sendCommand } from '../app/commands'
import { useNavigate } from '../app/navigation'
import { useRunner } from '../runs/use-runner'
import { useSqlSession } from '../sql/sql-session'
import { LayerMark, layers } from '../ui/layer'

export interface PaletteEntry {
  /** With the kind, it tells the entry from all others. */
  label: string
  kind: string
  /** Another name by which it is found. */
  alias?: string
  icon: ReactNode
  choose: () => void
}

/** Everything that the palette can find, in the order shown before anything is typed. */
export function usePaletteEntries(): PaletteEntry[] {
  const navigate = useNavigate()
  const { isRunning, run } = useRunner()
  const tables = useRequest('tables.list', {}).data ?? []
  const pipelines = useRequest('pipelines.list', {}).data ?? []
  const dashboards = useRequest('dashboards.list', {}).data ?? []
  const queries = useRequest('queries.list', {}).data ?? []
  const { open } = useSqlSession()
  const setTheme = useAction('app.setTheme')
  const closeFolder = useAction('folder.close')

  const action = (label: string, icon: ReactNode, choose: () => void): PaletteEntry => ({
    label,
    kind: 'Action',
    icon,
    choose,
  })
  const command = (label: string, icon: ReactNode, id: Command): PaletteEntry =>
    action(label, icon, () => sendCommand(id))
  const screens = [
    command('Overview', <LayoutDashboard />, 'show-overview'),
    command('Charts', <ChartLine />, 'show-charts'),
    command('SQL', <SquareTerminal />, 'show-sql'),
    command('Jobs', <History />, 'show-jobs'),
  ]
  const runnable = isRunning ? [] : pipelines.filter(({ error }) => !error)

  return [
    ...screens.map((screen) => ({ ...screen, kind: 'Screen' })),
    ...pipelines.map(({ name, title }) => ({
      label: title,
      alias: name,
      kind: 'Pipeline',
      icon: <Workflow />,
      choose: () => navigate({ screen: 'pipeline', name }),
    })),
    ...dashboards.map((entry) => ({
      label: dashboardTitle(entry),
      alias: entry.name,
      kind: 'Dashboard',
      icon: <LayoutGrid />,
      choose: () => navigate({ screen: 'dashboard', name: entry.name }),
    })),
    ...tables.map(({ name, layer }) => ({
      label: name,
      kind: layer === 'other' ? 'Table' : `${layers[layer].label} table`,
      icon: <LayerMark layer={layer} />,
      choose: () => navigate({ screen: 'table', name }),
    })),
    ...queries.map((query) => ({
      label: query.name,
      kind: 'Query',
      icon: <SquareTerminal />,
      choose() {
        open(query)
        navigate({ screen: 'sql' })
      },
    })),
    ...(isRunning ? [command('Cancel run', <Square />, 'cancel-run')] : []),
    ...(runnable.length > 0 ? [command('Run all pipelines', <Play />, 'run-all')] : []),
    ...runnable.map(({ name }) => action(`Run ${name}`, <Play />, () => run([name]))),
    command('Add pipeline', <Plus />, 'add-pipeline'),
    command('New dashboard', <Plus />, 'new-dashboard'),
    command('Import file', <FileUp />, 'import-file'),
    command('Convert notebooks', <NotebookText />, 'convert-notebooks'),
    { ...command('Open the manual', <BookOpen />, 'show-manual'), alias: 'help' },
    command('Open folder', <FolderOpen />, 'open-folder'),
    action('Close folder', <FolderX />, () => closeFolder.mutate({})),
    ...(['light', 'dark', 'system'] as const).map((theme) =>
      action(`Use the ${theme} theme`, <SunMoon />, () => setTheme.mutate({ theme })),
    ),
    ...tables
      .filter(({ error }) => error === null)
      .map(({ name }) =>
        action(`Wrangle ${name}`, <WandSparkles />, () => navigate({ screen: 'wrangler', name })),
      ),
  ]
}
