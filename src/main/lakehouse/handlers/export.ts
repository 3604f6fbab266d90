import path from 'node:path'
import type { FileFormat } from '@shared/contract/export'
import { fileStem } from '@shared/file-stem'
import { exportRelation } from '../../explore/export/export-relation'
import { writeExport } from '../../explore/export/write-export'
import { filteredRows } from '../../explore/grid/filtered-rows'
import type { Handlers } from './handler'

const extensions: Record<FileFormat, string> = {
  xlsx: 'xlsx',
  'spreadsheet-csv': 'csv',
  csv: 'csv',
  json: 'json',
  parquet: 'parquet',
}

export const exportHandlers: Handlers<'export'> = {
  'export.rows': async ({ id, dataset, filters, name, format }, { workspace, signal }) => {
    const {
      lakehouse,
      options: { desktop },
    } = workspace
    const fileName = `${fileStem(name)}.${extensions[format]}`
    const file = desktop ? await desktop.pickSaveFile(fileName) : lakehouse.database.scratchFile('.download')
    if (file === null) return null

    let told: number | undefined
    function onProgress(fraction: number): void {
      const percent = Math.floor(fraction * 100)
      if (percent !== told) workspace.emit({ type: 'export-progress', id, percent })
      told = percent
    }

    await lakehouse.withDataset(dataset, { signal, onProgress }, async (connection, whole) => {
      const relation = { columns: whole.columns, sql: await filteredRows(connection, whole, filters) }
      const scratchFile = lakehouse.database.scratchFile('.export')
      await writeExport(
        exportRelation({ connection, relation, scratchFile, onProgress }, format),
        file,
        signal,
      )
    })
    return desktop
      ? { fileName: path.basename(file), download: null }
      : { fileName, download: workspace.downloads.offer({ file, fileName }) }
  },
}
