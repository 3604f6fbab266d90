import { writeFile } from 'node:fs/promises'
import path from 'node:path'
import type { FileFormat } from '@shared/contract/export'
import { fileStem } from '@shared/file-stem'
import { strToU8, zipSync } from 'fflate'
import { exportRelation } from '../../explore/export/export-relation'
import { writeExport } from '../../explore/export/write-export'
import { filteredRows } from '../../explore/grid/filtered-rows'
import { exportPipeline } from '../../pipelines/spark/export-pipeline'
import { writeJobFiles } from '../../pipelines/spark/job-files'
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

    const warnings = await lakehouse.withDataset(
      dataset,
      { signal, onProgress },
      async (connection, whole) => {
        const relation = { columns: whole.columns, sql: await filteredRows(connection, whole, filters) }
        const scratchFile = lakehouse.database.scratchFile('.export')
        await writeExport(
          exportRelation({ connection, relation, scratchFile, onProgress }, format),
          file,
          signal,
        )
        return whole.warnings ?? []
      },
    )
    return desktop
      ? { fileName: path.basename(file), download: null, warnings }
      : { fileName, download: workspace.downloads.offer({ file, fileName }), warnings }
  },

  'export.spark': async ({ pipeline }, { workspace, signal }) => {
    const { engine, database } = workspace.lakehouse
    const { desktop, resources } = workspace.options
    const { files, warnings } = await exportPipeline(engine, { pipeline, resources, desktop }, signal)
    if (desktop) {
      const folder = await desktop.pickFolder('Choose a folder for the Spark job')
      if (folder === null) return null
      await writeJobFiles(folder, files)
      return { place: folder, download: null, warnings }
    }
    const file = database.scratchFile('.download')
    const fileName = `${fileStem(pipeline)}-spark.zip`
    const entries = Object.entries(files).map(([name, text]) => [name, strToU8(text)] as const)
    await writeFile(file, zipSync(Object.fromEntries(entries)))
    return { place: fileName, download: workspace.downloads.offer({ file, fileName }), warnings }
  },
}
