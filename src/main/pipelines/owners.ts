import { pipelineNames } from './definition/load-pipelines'
import { pipelineFile, tableKey } from './definition/pipeline'
import { readDefinitionFile, readPipelineYaml } from './definition/pipeline-files'

// A table's log names the pipeline that last wrote it. A renamed pipeline lists its former names instead of
// committing to each table, which would take many steps and make every reader of those tables stale.

export interface RenamedPipeline {
  name: string
  /** Oldest first. */
  formerNames: string[]
  tables: string[]
}

export interface Owners {
  renamed: RenamedPipeline[]
  /** Today's name of the pipeline that a table's log calls `recorded`. */
  of: (table: string, recorded: string | null) => string | null
}

export async function readOwners(root: string): Promise<Owners> {
  const names = await pipelineNames(root)
  const renamed = (await Promise.all(names.map((name) => readRenamed(root, name).catch(() => [])))).flat()
  return {
    renamed,
    of(table, recorded) {
      if (recorded === null) return null
      const heirs = renamed.filter(({ formerNames }) => formerNames.includes(recorded))
      // A new pipeline may have taken the old name. It gets none of the tables that the renamed one declares.
      const declaring = heirs.find(({ tables }) => tables.includes(tableKey(table)))
      return (declaring ?? (names.includes(recorded) ? undefined : heirs[0]))?.name ?? recorded
    },
  }
}

async function readRenamed(root: string, name: string): Promise<RenamedPipeline[]> {
  // Asked for every table, so the many that were never renamed are not parsed.
  if (!(await readDefinitionFile(root, pipelineFile(name)))?.includes('former_names')) return []
  const { spec } = await readPipelineYaml(root, pipelineFile(name))
  const tables = Object.keys({ ...spec.sources, ...spec.tables }).map(tableKey)
  return [{ name, formerNames: spec.former_names, tables }]
}
