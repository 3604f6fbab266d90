import { readFileSync } from 'node:fs'
import path from 'node:path'
import { type Files, sharedFolder } from './fixtures'
import { openLakehouse } from './lakehouse'

/** A lakehouse with one template, and files named relative to `folder`. */
export async function templateLakehouse(template: string, folder: string, files: Files = {}) {
  const lake = await openLakehouse(
    Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content])),
  )
  await lake.call('templates.add', { template })
  return lake
}

export function sampleText(name: string) {
  return readFileSync(path.join(sharedFolder, 'samples', name), 'utf8')
}

/** The rows of a CSV by header. A field may be quoted, but holds no quote or line break. */
export function csvRecords(text: string) {
  const [headers, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => [...`${line},`.matchAll(/(?:"([^"]*)"|([^,]*)),/g)].map((match) => match[1] ?? match[2]!))
  return rows.map((row) => Object.fromEntries(headers!.map((header, index) => [header, row[index]!])))
}
