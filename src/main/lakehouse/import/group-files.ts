import type { FileGroup, Incoming } from '@shared/contract/import'
import { listFiles, type RawFile } from '../../ingest'
import type { SourceNode } from '../../pipelines/definition/pipeline'
import type { Lakehouse } from '../lakehouse'
import { listSources } from './add-files'
import { freeTableName, plainTableName } from './describe-staged'
import { fitOf, headersOf } from './file-headers'

type Member = Incoming & { file: RawFile }

/** A source, with the headers of its last file if it has one. */
interface Known {
  source: SourceNode
  usual: string | undefined
}

const MONTH =
  '(\\d\\d|q[1-4]|jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)'
const YEAR = '(19|20)\\d\\d'
/** A table outlasts the month of its first file. */
const PERIOD = new RegExp(`_(${YEAR}_?${MONTH}(_?\\d\\d)?|${MONTH}_?${YEAR}|(?!\\d)${MONTH})$`)

/** Sorts staged files into tables by their headers, the largest first, and finds the sources that they look like. */
export async function groupFiles(
  lakehouse: Lakehouse,
  files: readonly Incoming[],
  droppedOn: string | undefined,
  signal: AbortSignal,
): Promise<FileGroup[]> {
  const { database, staged, root } = lakehouse
  const members = files.map((each) => ({ ...each, file: staged.file(each.id) }))
  const byHeaders = new Map<string, [Member, ...Member[]]>()
  for (const member of members.sort((a, b) => b.file.size - a.file.size)) {
    signal.throwIfAborted()
    const key = (await headersOf(database, member.file)).join('\n') || member.id
    const group = byHeaders.get(key)
    if (group) group.push(member)
    else byHeaders.set(key, [member])
  }

  const known: Known[] = []
  for (const source of await listSources(lakehouse)) {
    const last = (await listFiles(root, source.spec.files).catch(() => [])).at(-1)
    known.push({ source, usual: last && (await headersOf(database, last, source)).join('\n') })
  }

  const groups: FileGroup[] = []
  for (const group of byHeaders.values()) {
    signal.throwIfAborted()
    const name = commonName(group)
    const reserved = groups.map(({ table }) => table)
    groups.push({
      ids: group.map(({ id }) => id),
      table: await freeTableName(lakehouse, name, reserved),
      ...(await offer(lakehouse, { file: group[0].file, name }, known, droppedOn)),
    })
  }
  return groups
}

async function offer(
  { database }: Lakehouse,
  { file, name }: { file: RawFile; name: string },
  known: readonly Known[],
  droppedOn: string | undefined,
): Promise<Pick<FileGroup, 'alike' | 'source'>> {
  const scored: { name: string; score: number }[] = []
  let mayFitTarget = false
  let waiting: string | undefined
  for (const { source, usual } of known) {
    const headers = await headersOf(database, file, source)
    const { found, missing } = fitOf(source, headers)
    const isSame = headers.length > 0 && headers.join('\n') === usual
    const share = found.length / Math.max(headers.length, 1)
    // A source of many optional columns could load almost any file that has a date.
    const coverage = found.length / Object.keys(source.spec.columns).length
    if (isSame || (missing.length === 0 && coverage >= 1 / 3 && (share >= 0.75 || found.length >= 4)))
      scored.push({
        name: source.name,
        score: (isSame ? 1 : (share + coverage) / 2) + (name.startsWith(source.name.toLowerCase()) ? 1 : 0),
      })
    // A source with no files yet is a template's, whose headers are mapped after the first run.
    if (usual === undefined && missing.length <= 1 && found.length >= 2 && coverage > 1 / 2)
      waiting ??= source.name
    if (source.name === droppedOn)
      mayFitTarget = usual === undefined || found.length >= Math.max(missing.length, 1)
  }
  const alike = scored.sort((a, b) => b.score - a.score).map((source) => source.name)
  const fallback = mayFitTarget ? droppedOn : waiting
  return { alike, source: alike.find((other) => other === droppedOn) ?? alike[0] ?? fallback ?? null }
}

/** The words that the files' names begin with, or else the name of the folder that they came in. */
function commonName(group: readonly [Member, ...Member[]]): string {
  const [first = [], ...others] = group.map(({ file }) =>
    plainTableName(file.path).replace(PERIOD, '').split('_'),
  )
  const end = first.findIndex((word, index) => others.some((words) => words[index] !== word))
  const shared = (end < 0 ? first : first.slice(0, end)).join('_')
  const [folder] = group[0].folder.split('/')
  if (folder && ['', 'data', 'part'].includes(shared.replace(/(_\d+)+$/, ''))) return plainTableName(folder)
  return shared || 'imported'
}
