import type { ImportSettings } from '@shared/contract/import'
import { TarnError } from '@shared/errors'
import type { Layout, RawFile, Reader } from '../model'

type Setting = keyof ImportSettings

const isText = ({ format, storage }: Layout): boolean => format !== 'parquet' && !storage?.workbook
const isGrid = ({ format }: Layout): boolean => format === 'csv'
const isJson = ({ format }: Layout): boolean => format.startsWith('json')

/** The settings that concern only some files, and what those are. */
const SCOPES: Partial<Record<Setting, [applies: (layout: Layout) => boolean, files: string]>> = {
  encoding: [isText, 'text files'],
  delimiter: [(layout) => isGrid(layout) && isText(layout), 'CSV files'],
  header_line: [
    (layout) => isGrid(layout) || layout.storage?.table?.orient === 'values',
    'CSV files, workbooks and JSON arrays of arrays',
  ],
  header_rows: [isGrid, 'CSV files and workbooks'],
  short_rows: [(layout) => isGrid(layout) && isText(layout), 'CSV files'],
  sheet: [({ storage }) => storage?.workbook !== undefined, 'workbooks'],
  member: [({ storage }) => storage?.packing?.kind === 'zip', 'zip archives'],
  orient: [isJson, 'JSON files'],
  unnest: [isJson, 'JSON files'],
}

/** By setting, why it has no effect on files that were opened like this. */
export function idleSettings(settings: ImportSettings, layout: Layout, reader: Reader): Map<string, string> {
  const idle = Object.entries(SCOPES).filter(
    ([name, [applies]]) => settings[name as Setting] !== undefined && !applies(layout),
  )
  const reasons = new Map(idle.map(([name, [, files]]) => [name, `it is only for ${files}`]))
  if (reader.foundNoList) reasons.set('unnest', `there is no table at ${settings.unnest}`)
  return reasons
}

/** For one file, whose settings were chosen for it alone. */
export function assertSettingsApply(
  file: RawFile,
  settings: ImportSettings,
  layout: Layout,
  reader: Reader,
): void {
  const [[setting, reason] = []] = idleSettings(settings, layout, reader)
  if (!setting) return
  throw new TarnError(`The setting ${setting} does nothing here: ${reason}.`, {
    file: file.path,
    code: 'usage',
    hint: 'Correct it, or leave it out.',
  })
}
