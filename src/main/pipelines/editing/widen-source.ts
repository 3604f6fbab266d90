import type { CheckedInput } from '@shared/contract'
import { fromProblem, TarnError } from '@shared/errors'
import { readSettingsSchema } from '@shared/pipeline/read-settings'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import type { Database } from '../../duckdb/database'
import { declareColumns, inspectFile, listFiles } from '../../ingest'
import { replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { oneAtATime } from '../definition/add-definition'
import { unknownName } from '../definition/edit-pipeline'
import { pipelineFile } from '../definition/pipeline'
import { readPipelineYaml } from '../definition/pipeline-files'
import { settingsByFile } from '../sources/file-settings'

type Widening = CheckedInput<'pipelines.widen'>

/** Changes a source in pipeline.yaml so that it keeps what a value note tells of. Comments and layout stay. */
export function widenSource(database: Database, widening: Widening, signal: AbortSignal): Promise<void> {
  return oneAtATime(async () => {
    const { pipeline, source, column, type } = widening
    const { yaml, spec } = await readPipelineYaml(database.root, pipelineFile(pipeline))
    const own = new Map(Object.entries(spec.sources)).get(source)
    if (!own) throw unknownName('source', source, Object.keys(spec.sources))
    const { document } = yaml
    const path = ['sources', source, 'columns']
    const declared = Object.keys(own.columns).find((name) => name.toLowerCase() === column.toLowerCase())
    if (type && declared) {
      // YAML takes a key such as 2024 for a number unless it is quoted.
      const key = document.hasIn([...path, declared]) ? declared : Number(declared)
      document.setIn([...path, key, 'type'], type)
    } else {
      const [name, settings] = await declarationOf(database, own, widening, signal)
      const entry = document.createNode(
        { ...settings, ...(type && { type }), required: false },
        { flow: true },
      )
      document.setIn([...path, name], entry)
    }
    await replaceFile(await resolveInside(database.root, yaml.file), yaml.toString())
  })
}

/** As an import of the file would declare the column. */
async function declarationOf(
  database: Database,
  spec: SourceSpec,
  { source, column, file: path }: Widening,
  signal: AbortSignal,
): Promise<[name: string, settings: object]> {
  const file = (await listFiles(database.root, spec.files)).find((other) => other.path === path)
  if (!file) throw new TarnError('The file is no longer among those of the source.', { file: path })
  const ofFile = settingsByFile({ name: source, spec })(path).spec
  const settings = { ...readSettingsSchema.strip().parse(ofFile), unnest: ofFile.unnest }
  const { found, preview } = await inspectFile(database, file, { settings, types: [] }, signal)
  const wanted = found.columns.find(({ name, field }) => field.name === column || name === column)
  if (!wanted)
    throw preview.problem
      ? fromProblem(preview.problem)
      : new TarnError(`There is no column ${column}.`, { file: path })
  if (Object.keys(spec.columns).some((name) => name.toLowerCase() === wanted.name.toLowerCase())) {
    throw new TarnError(`${source} already has a column named ${wanted.name}.`, {
      hint: `Declare ${column} under another name in pipeline.yaml, with its header as an alias.`,
    })
  }
  return [wanted.name, { ...declareColumns({ ...found, columns: [wanted] })[wanted.name] }]
}
