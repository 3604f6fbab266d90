import { type FolderKind, TextFolder } from './text-folder'
import { YamlFile } from './yaml-file'

/** A folder of the lakehouse that holds one YAML file for each name. */
export class YamlFolder extends TextFolder {
  constructor(root: string, kind: Omit<FolderKind, 'extension'>) {
    super(root, { ...kind, extension: '.yaml' })
  }

  async read(name: string): Promise<YamlFile> {
    return new YamlFile(this.fileOf(name), await this.text(name))
  }
}
