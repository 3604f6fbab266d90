import { exportPipeline } from '../../pipelines/spark/export-pipeline'
import { writeJobFiles } from '../../pipelines/spark/job-files'
import { installation } from '../installation'
import { withFolder } from '../open-workspace'
import { note, print } from '../terminal'

export function exportCommand(
  folder: string,
  pipeline: string,
  out: string,
  signal: AbortSignal,
): Promise<void> {
  return withFolder(folder, async ({ lakehouse }) => {
    const { resources } = installation
    const { files, warnings } = await exportPipeline(lakehouse.engine, { pipeline, resources }, signal)
    for (const file of await writeJobFiles(out, files)) print(file)
    for (const warning of warnings) note(`warning: ${warning}`)
  })
}
