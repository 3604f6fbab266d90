import { readFile, stat } from 'node:fs/promises'
import path from 'node:path'
import type { Notebook } from '@shared/contract/convert'
import { TarnError } from '@shared/errors'
import { orIfMissing } from '../../system/files'
import { NOTEBOOK_FILE, parseNotebook } from './parse-notebook'

type NotebookFile = { path: string } | { name: string; text: string }

const MAX_BYTES = 64 * 2 ** 20
const MAX_HELPERS = 200
const ENDINGS = [
  '',
  '.ipynb',
  '.py',
  '.sql',
  '.json',
  '.Notebook/notebook-content.py',
  '.Notebook/notebook-content.sql',
]
const RUN_CALL = /\bnotebook\.run\(\s*(?:path\s*=\s*)?["']([^"']+)["']/g
const IMPORT = /^[ \t]*(?:from ([\w.]+) import (\([^)]*|.*)|import ([\w.]+))/gm
/** Where a project's own modules may begin, from a notebook's folder. */
const IMPORT_ROOTS = ['.', '..', '../..', 'src', '../src', '../../src']

/** The notebooks, and the files beside them that they run or import by a name that is written out. */
export async function readNotebooks(
  files: NotebookFile[],
): Promise<{ notebooks: Notebook[]; helpers: Notebook[] }> {
  const found: { notebook: Notebook; file?: string }[] = []
  for (const each of files) {
    if ('text' in each) found.push({ notebook: parseNotebook(each.name, each.text) })
    else found.push({ notebook: await readNotebook(each.path), file: each.path })
  }
  for (const { notebook, file } of found) {
    for (const candidates of file ? mentionedFiles(notebook, file) : []) {
      const helper = await firstFile(candidates)
      const isNew = helper && !found.some((other) => other.file && !path.relative(other.file, helper))
      if (isNew && found.length < files.length + MAX_HELPERS)
        found.push({ notebook: await readNotebook(helper), file: helper })
    }
  }
  const notebooks = found.map(({ notebook }) => notebook)
  return { notebooks: notebooks.slice(0, files.length), helpers: notebooks.slice(files.length) }
}

async function readNotebook(given: string): Promise<Notebook> {
  const file = await firstFile([
    given,
    ...['py', 'sql'].map((ending) => path.join(given, `notebook-content.${ending}`)),
  ])
  if (!file) throw new TarnError(`There is no notebook at ${given}.`)
  if ((await stat(file)).size > MAX_BYTES)
    throw new TarnError(`${file} is too large for a notebook.`, {
      hint: 'Clear its outputs, and save it again.',
    })
  return parseNotebook(file, await readFile(file, 'utf8'))
}

/** For each name, the places where it may lie. A workspace's absolute path is looked for by its last parts. */
function mentionedFiles({ cells }: Notebook, file: string): string[][] {
  const folder = path.dirname(/\.Notebook$/.test(path.dirname(file)) ? path.dirname(file) : file)
  const code = cells.flatMap((cell) => (cell.kind === 'python' ? [cell.code] : [])).join('\n')
  const run = [
    ...cells.flatMap((cell) => (cell.kind === 'run' ? [cell.code] : [])),
    ...[...code.matchAll(RUN_CALL)].map(([, name = '']) => name),
  ].map((name) => {
    const parts = name.split('/')
    const tails = name.startsWith('.') ? [name] : parts.map((_, at) => parts.slice(at).join('/'))
    const stems = [folder, path.join(folder, '..')].flatMap((base) =>
      tails.map((tail) => path.join(base, tail)),
    )
    return stems
      .flatMap((stem) => ENDINGS.map((ending) => stem + ending))
      .filter((each) => NOTEBOOK_FILE.test(each))
  })
  const imported = [...code.matchAll(IMPORT)].flatMap(([, from, members = '', whole = '']) => {
    const module = (from ?? whole).replaceAll('.', '/')
    const inside = members.split(',').flatMap((member) => /\w+/.exec(member)?.[0] ?? [])
    return [
      [`${module}.py`, `${module}/__init__.py`],
      ...inside.map((member) => [`${module}/${member}.py`]),
    ].map((names) => IMPORT_ROOTS.flatMap((root) => names.map((name) => path.join(folder, root, name))))
  })
  return [...run, ...imported]
}

async function firstFile(candidates: string[]): Promise<string | null> {
  for (const file of candidates) if ((await orIfMissing(stat(file), null))?.isFile()) return file
  return null
}
