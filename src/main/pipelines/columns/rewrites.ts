import type { ColumnUse } from '@shared/contract/column-changes'
import { editYaml } from '../../system/yaml-edit'
import { YamlFile } from '../../system/yaml-file'
import { readDefinitionFile } from '../definition/pipeline-files'
import type { Place, Settings } from './place'

/** The new text of the files that an edit and its carried renames change, and the places that were looked at. */
export class Rewrites {
  readonly files: Map<string, string>
  readonly uses: ColumnUse[] = []

  constructor(
    private readonly root: string,
    edited: ReadonlyMap<string, string>,
  ) {
    this.files = new Map(edited)
  }

  async text(file: string): Promise<string> {
    return this.files.get(file) ?? (await readDefinitionFile(this.root, file)) ?? ''
  }

  /** A copy of a YAML file's content, in which no two parts are one object, as an alias would make them. */
  async settings(file: string): Promise<Settings> {
    return JSON.parse(JSON.stringify(new YamlFile(file, await this.text(file)).document.toJS())) as Settings
  }

  /** Keeps `text`, unless the place has met an obstacle. */
  async setText(place: Place, file: string, text: string): Promise<void> {
    const isRewritten = !place.obstacle && text !== (await this.text(file))
    if (isRewritten) this.files.set(file, text)
    this.add(place, isRewritten)
  }

  add(place: Place, isRewritten: boolean): void {
    const use = place.describe(isRewritten)
    if (use) this.uses.push(use)
  }

  /** Lets `change` alter a YAML file's content, and keeps the comments and whatever it leaves alone. */
  async changeYaml(
    place: Place,
    file: string,
    change: (settings: Settings) => Promise<void> | void,
  ): Promise<void> {
    const [text, before, after] = [
      await this.text(file),
      await this.settings(file),
      await this.settings(file),
    ]
    await change(after)
    if (JSON.stringify(before) === JSON.stringify(after)) return this.setText(place, file, text)
    const yaml = new YamlFile(file, text)
    editYaml(yaml.document, before, after)
    return this.setText(place, file, yaml.toString())
  }
}
