import type { Problem } from '../errors'
import type { Run } from './runs'

/** What a menu item or its shortcut asks the window to do. */
export type Command =
  | 'open-folder'
  | 'run-all'
  | 'cancel-run'
  | 'add-pipeline'
  | 'import-file'
  | 'convert-notebooks'
  | 'new-dashboard'
  | 'search'
  | 'show-overview'
  | 'show-charts'
  | 'show-sql'
  | 'show-jobs'
  | 'show-manual'

export type AppEvent =
  /** `app.state` has changed: another folder, the recent list or the theme. */
  | { type: 'app-changed' }
  | { type: 'folder-trusted' }
  | { type: 'tables-changed'; tables: string[] }
  /** Row counts have arrived. No table's rows have changed. */
  | { type: 'tables-counted' }
  | { type: 'pipelines-changed' }
  | { type: 'charts-changed' }
  | { type: 'dashboards-changed' }
  | { type: 'queries-changed' }
  | { type: 'triggers-changed' }
  /** Told once, until the pipeline has succeeded again. */
  | { type: 'trigger-failed'; title: string; problem: Problem }
  | { type: 'simulation-changed' }
  /** A request is waiting for another process to finish writing, or with null has stopped waiting. */
  | { type: 'folder-busy'; holder: string | null }
  /** The job history changed on disk, as it does when another process runs. */
  | { type: 'runs-changed' }
  /** The whole run, each time it or one of its steps moves on. */
  | { type: 'run-changed'; run: Run }
  /** How far a `sql.run` is, from 0 to 1. */
  | { type: 'query-progress'; id: string; fraction: number }
  | { type: 'export-progress'; id: string; percent: number }
  | { type: 'command'; command: Command }
  /** The menu or a second start of Tarn asks for another folder, or with null for none. */
  | { type: 'folder-requested'; path: string | null }
  /** A failure that no request is waiting for, such as a theme chosen from the menu that cannot be saved. */
  | { type: 'problem'; problem: Problem }
