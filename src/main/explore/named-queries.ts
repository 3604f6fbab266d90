import { type NamedQuery, queryNameSchema } from '@shared/contract/queries'
import { TarnError, toProblem } from '@shared/errors'
import { TextFolder } from '../system/text-folder'

const QUERY_FORMAT = 1
/** A comment, so that the file stays SQL for any other tool. A file without it has the first format. */
const FORMAT_LINE = /^\uFEFF?-- tarn format: (\d+)\r?\n/

function queryFolder(root: string): TextFolder {
  return new TextFolder(root, {
    folder: 'queries',
    extension: '.sql',
    noun: 'query file',
    readOnlyHint: 'The text stays in its tab.',
  })
}

async function readSql(folder: TextFolder, name: string): Promise<string> {
  const text = await folder.text(name)
  const format = Number(FORMAT_LINE.exec(text)?.[1] ?? QUERY_FORMAT)
  if (format <= QUERY_FORMAT) return text.replace(FORMAT_LINE, '').replaceAll('\r\n', '\n')
  throw new TarnError(`This file has format ${format}, from a newer version of Tarn.`, {
    file: folder.fileOf(name),
    hint: 'Update Tarn to use it.',
  })
}

export async function listQueries(root: string): Promise<NamedQuery[]> {
  const folder = queryFolder(root)
  const queries: NamedQuery[] = []
  for (const name of await folder.names()) {
    const content = await readSql(folder, name).then(
      (sql) => ({ sql }),
      (error: unknown) => ({ error: toProblem(error) }),
    )
    queries.push({ name, file: folder.fileOf(name), content })
  }
  return queries
}

function queryFileText(sql: string): string {
  return `-- tarn format: ${QUERY_FORMAT}\n${sql}`
}

export async function saveQuery(
  root: string,
  { name, sql, replaces }: { name: string; sql: string; replaces: string | null },
): Promise<string> {
  const folder = queryFolder(root)
  // Most desktops' disks ignore case.
  const existing = (await folder.names()).find((other) => other.toLowerCase() === name.toLowerCase())
  const [issue] = existing ? [] : (queryNameSchema.safeParse(name).error?.issues ?? [])
  if (issue) throw new TarnError(`A query cannot be named "${name}".`, { hint: `${issue.message}.` })
  if (existing && (await readSql(folder, existing)) !== replaces) {
    throw new TarnError(
      replaces === null
        ? `There is already a query named ${existing}.`
        : `${folder.fileOf(existing)} was changed after you opened it.`,
      { code: 'conflict', hint: 'Save yours under another name.' },
    )
  }
  await folder.replace(existing ?? name, queryFileText(sql))
  return folder.fileOf(existing ?? name)
}

export async function deleteQuery(root: string, name: string): Promise<void> {
  const folder = queryFolder(root)
  if ((await folder.names()).includes(name)) await folder.delete(name)
}
