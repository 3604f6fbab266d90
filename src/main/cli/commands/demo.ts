import { createDemo } from '../../lakehouse/demo/create-demo'
import { installation } from '../installation'
import { withNewFolder } from '../open-workspace'
import { print } from '../terminal'

export async function demo(folder: string): Promise<void> {
  await withNewFolder(folder, (workspace) => createDemo(workspace.lakehouse.root, installation.resources))
  print(`Wrote generated raw files and the built-in pipelines to ${folder}. Build its tables with tarn run.`)
}
