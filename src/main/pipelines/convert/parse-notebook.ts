import { z } from 'zod'
import type { Notebook, NotebookCell } from '@shared/contract/convert'
import { TarnError } from '@shared/errors'
import { parseJson } from '../../system/parse-json'

const textSchema = z.union([z.string(), z.array(z.string()).transform((lines) => lines.join(''))])
const languageSchema = z.object({ language: z.string().optional() })
const DATABRICKS = 'application/vnd.databricks.v1+notebook'

const jupyterSchema = z.object({
  metadata: z
    .object({
      language_info: z.object({ name: z.string().optional() }).nullish(),
      microsoft: languageSchema.optional(),
      [DATABRICKS]: languageSchema
        .extend({
          widgets: z.record(z.string(), z.object({ currentValue: z.string().default('') })).catch({}),
        })
        .optional(),
    })
    .catch({}),
  cells: z.array(
    z.object({
      cell_type: z.string(),
      source: textSchema.default(''),
      metadata: z
        .object({
          tags: z.array(z.string()).optional(),
          microsoft: languageSchema.optional(),
          run_control: z.object({ frozen: z.boolean().optional() }).optional(),
        })
        .catch({}),
    }),
  ),
})

/** In Git, Synapse keeps a notebook inside a description of it. */
const synapseSchema = z.object({ properties: z.looseObject({ cells: z.array(z.unknown()) }) })

const KINDS: Record<string, string> = {
  ...Object.fromEntries(
    ['python', 'py', 'pyspark', 'python3', 'time', 'capture'].map((name) => [name, 'python']),
  ),
  ...Object.fromEntries(['sql', 'sparksql'].map((name) => [name, 'sql'])),
  ...Object.fromEntries(['sh', 'bash', 'fs'].map((name) => [name, 'shell'])),
  ...Object.fromEntries(
    ['md', 'md-sandbox', 'markdown', 'html', 'configure', 'skip', 'environment'].map((name) => [
      name,
      'text',
    ]),
  ),
  ...{ scala: 'Scala', spark: 'Scala', r: 'R', sparkr: 'R', csharp: 'C#', tsql: 'T-SQL' },
}
const MAGIC = /^(?:\s*(?:#|--)[^\n]*\n)*\s*%%?([\w-]+)/
/** Installs a package or changes the display, and is not Python. */
const LINE_MAGIC =
  /^([ \t]*)(?:%(?:pip|conda|matplotlib|load_ext|reload_ext|autoreload|restart_python|config|env)\b|![a-z]).*$/gm
/** What Fabric puts before a cell with a magic, which it turns into comments, in a notebook exported as a script. */
const COMMENTED_MAGIC = /^\s*# The command is not a standard IPython magic command.*\n/
const FABRIC_MARK = /^(?:#|--) (CELL|PARAMETERS CELL|MARKDOWN|METADATA) \*+[ \t]*$/m

export const NOTEBOOK_FILE = /\.(ipynb|py|sql|json)$/i

/** Splits a Jupyter, Databricks or Fabric notebook, or a plain .py or .sql file, into cells. */
export function parseNotebook(name: string, content: string): Notebook {
  if (!NOTEBOOK_FILE.test(name))
    throw new TarnError(`${name} is not a notebook.`, {
      code: 'usage',
      hint: "Give .ipynb, .py or .sql files, or Synapse's .json.",
    })
  const text = content.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n')
  const lakehouse = /"default_lakehouse_name":\s*"([^"]+)"/.exec(text)?.[1]
  const lakehouseId = /"default_lakehouse":\s*"([^"]+)"/.exec(text)?.[1]
  if (/\.(ipynb|json)$/i.test(name)) return { ...jupyterNotebook(name, text), lakehouse, lakehouseId }
  const language = /\.sql$/i.test(name) ? 'sql' : 'python'
  const cells = FABRIC_MARK.test(text) ? fabricCells(text, language) : sourceCells(text, language)
  return { name, cells, widgets: {}, lakehouse, lakehouseId }
}

function jupyterNotebook(name: string, text: string): Notebook {
  const json = parseJson(text)
  const { data } = jupyterSchema.safeParse(synapseSchema.safeParse(json).data?.properties ?? json)
  if (!data)
    throw new TarnError(`${name} is not a Jupyter notebook that Tarn can read.`, {
      hint: 'Export it again as .ipynb.',
    })
  const { language_info: info, microsoft, [DATABRICKS]: databricks } = data.metadata
  const language = databricks?.language ?? microsoft?.language ?? info?.name ?? 'python'
  const cells = data.cells.map(({ cell_type: type, source, metadata }) => {
    const written = source.replace(/\r\n?/g, '\n')
    if (type !== 'code' || metadata.run_control?.frozen) return cellOf(written, 'md', false)
    return cellOf(written, metadata.microsoft?.language ?? language, metadata.tags?.includes('parameters'))
  })
  const widgets = Object.entries(databricks?.widgets ?? {}).map(
    ([key, widget]) => [key, widget.currentValue] as const,
  )
  return { name, cells, widgets: Object.fromEntries(widgets) }
}

/** Each cell follows a line of stars, and its metadata follows it. */
function fabricCells(text: string, language: string): NotebookCell[] {
  const pieces = text.split(FABRIC_MARK).slice(1)
  return pieces.flatMap((mark, at) => {
    if (at % 2 === 1 || mark === 'METADATA') return []
    const metadata = pieces[at + 2] === 'METADATA' ? (pieces[at + 3] ?? '') : ''
    const written = withoutMagicMarks(pieces[at + 1] ?? '')
    if (mark === 'MARKDOWN' || /"frozen":\s*true/.test(metadata))
      return [cellOf(written.replace(/^(#|--) ?/gm, ''), 'md', false)]
    return [
      cellOf(written, /"language":\s*"(\w+)"/.exec(metadata)?.[1] ?? language, mark === 'PARAMETERS CELL'),
    ]
  })
}

/** Databricks' source files, and plain ones, which may be split by `# %%`. */
function sourceCells(text: string, language: string): NotebookCell[] {
  const body = text.replace(/^(#|--) Databricks notebook source\n/, '')
  const pieces = body
    .split(/^(?:(?:#|--) COMMAND -+[ \t]*$|# In\[[\d ]*\]:[ \t]*$|(?=# %%(?: |$)))/m)
    .filter((piece) => piece.trim())
  return pieces.map((piece) => {
    const written = pieces.length === 1 && body === text ? piece : withoutMagicMarks(piece)
    return cellOf(written, language, /^# %%.*\bparameters\b/.test(written))
  })
}

function withoutMagicMarks(text: string): string {
  const commented = COMMENTED_MAGIC.exec(text)
  return (commented ? text.slice(commented[0].length).replace(/^# ?/gm, '') : text)
    .replace(/^(#|--) DBTITLE .*\n/gm, '')
    .replace(/^(#|--) MAGIC ?/gm, '')
    .replace(/^\s*\n|\s+$/g, '')
}

function cellOf(text: string, language: string, isParameters = false): NotebookCell {
  const [head = '', magic = ''] = (language !== 'md' && MAGIC.exec(text)) || []
  // Blank lines stand for the magic, so that a line has the number that the user sees.
  const rest = head.replace(/[^\n]/g, '') + text.slice(head.length)
  if (magic === 'run') return runCell(text, rest.trim())
  const named = KINDS[magic.toLowerCase()]
  const kind = named ?? KINDS[language.toLowerCase()] ?? language
  const code = named ? rest.replace(/^(\n*)[ \t]+(?:-\w.*)?/, '$1') : text
  if (kind !== 'python') return { kind: kind === 'sql' && magic === 'pip' ? 'text' : kind, text, code }
  return { kind: isParameters ? 'parameters' : kind, text, code: code.replace(LINE_MAGIC, '$1pass') }
}

/** `%run ./setup $size="10"` on Databricks, and `%run setup {"size": 10}` on Fabric. */
function runCell(text: string, command: string): NotebookCell {
  const [, quoted, bare, rest = ''] = /^(?:-\w+\s+)*(?:["']([^"']+)["']|(\S+))(.*)$/s.exec(command) ?? []
  const named = [...rest.matchAll(/\$(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))/g)]
  const given = z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .safeParse(parseJson(rest)).data
  return {
    kind: 'run',
    text,
    code: quoted ?? bare ?? '',
    arguments: given ?? Object.fromEntries(named.map(([, key = '', a, b, c]) => [key, a ?? b ?? c ?? ''])),
  }
}
