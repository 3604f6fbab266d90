import { z } from 'zod'
import { takes } from './request'

export const themeSchema = z.enum(['system', 'light', 'dark'])
export type Theme = z.infer<typeof themeSchema>

export interface Folder {
  /** Absolute. */
  path: string
  name: string
}

export interface AppState {
  version: string
  /** Only the desktop has native dialogs and a file manager; a browser asks for a typed path. */
  host: 'desktop' | 'browser'
  folder: Folder | null
  recentFolders: (Folder & { exists: boolean })[]
  theme: Theme
}

export const appRequests = {
  'app.state': takes(z.object({})).returns<AppState>(),
  'app.setTheme': takes(z.object({ theme: themeSchema })).returns(),
  /** Shows the native dialog. Null when the user dismisses it. */
  'app.pickFolder': takes(z.object({ title: z.string().optional() })).returns<string | null>(),
  'folder.open': takes(z.object({ path: z.string().min(1) })).returns<Folder>(),
  'folder.close': takes(z.object({})).returns(),
  /** Lets the SQL that came with the open folder run, until the folder is forgotten. */
  'folder.trust': takes(z.object({})).returns(),
  'folder.forget': takes(z.object({ path: z.string() })).returns(),
  /** Creates the demo lakehouse in the user's data folder unless it is there, and opens it. */
  'folder.openDemo': takes(z.object({})).returns<Folder>(),
  /** Shows a path of the open folder in the file manager. */
  'folder.reveal': takes(z.object({ path: z.string() })).returns(),
}
