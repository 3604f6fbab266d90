import path from 'node:path'
import { TarnError } from '@shared/errors'
import { Archive } from './archive'
import { type NumberKind, numberKind } from './serial-dates'

export interface Sheet {
  name: string
  part: string
  hidden: boolean
}

export interface Workbook {
  sheets: Sheet[]
  from1904: boolean
  stringsPart?: string
  stylesPart?: string
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = partOfType(await relationships(archive, ''), 'officeDocument') ?? 'xl/workbook.xml'
  if (!archive.has(main) || !/workbook[^/]*\.xml$/i.test(main)) {
    throw new TarnError('The file is a zip archive, but not an xlsx workbook.', {
      file: archive.file.path,
      hint: 'Unpack it, or save it as xlsx or CSV.',
    })
  }
  const related = await relationships(archive, main)
  const workbook: Workbook = {
    sheets: [],
    from1904: false,
    stringsPart: partOfType(related, 'sharedStrings'),
    stylesPart: partOfType(related, 'styles'),
  }
  await archive.read(main, {
    open(name, attributes) {
      if (name === 'workbookPr') workbook.from1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '')
      if (name !== 'sheet') return
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]
      const target = related.find((other) => other.id === id && other.type === 'worksheet')
      const hidden = /hidden/i.test(attributes.state ?? '')
      if (target)
        workbook.sheets.push({ name: unescapeText(attributes.name ?? ''), part: target.part, hidden })
    },
  })
  return workbook
}

/** The text that cells refer to by number, with rich text joined and phonetic guides left out. */
export async function readSharedStrings(archive: Archive, { stringsPart }: Workbook): Promise<string[]> {
  const strings: string[] = []
  let current = ''
  let inText = false
  let inGuide = false
  await archive.read(stringsPart, {
    open(name) {
      inGuide ||= name === 'rPh'
      inText = name === 't' && !inGuide
    },
    text(text) {
      if (inText) current += text
    },
    close(name) {
      inText = false
      if (name === 'rPh') inGuide = false
      if (name !== 'si') return
      strings.push(unescapeText(current))
      current = ''
    },
  })
  return strings
}

export interface NumberFormat {
  kind: NumberKind
  /** Absent for a built-in format. */
  code: string | undefined
}

/** By the index of a cell's style. */
export async function readNumberFormats(archive: Archive, { stylesPart }: Workbook): Promise<NumberFormat[]> {
  const codes = new Map<number, string | undefined>()
  const formats: NumberFormat[] = []
  let section = ''
  await archive.read(stylesPart, {
    open(name, { numFmtId = '0', formatCode }) {
      const id = Number(numFmtId)
      if (name === 'numFmts' || name === 'cellXfs') section = name
      else if (name === 'numFmt' && section === 'numFmts') codes.set(id, formatCode)
      else if (name === 'xf' && section === 'cellXfs')
        formats.push({ kind: numberKind(id, codes.get(id)), code: codes.get(id) })
    },
    close(name) {
      if (name === section) section = ''
    },
  })
  return formats
}

/** Characters that XML cannot hold are written as `_x000D_`. */
export function unescapeText(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
}

interface Relationship {
  id?: string
  type: string
  part: string
}

async function relationships(archive: Archive, part: string): Promise<Relationship[]> {
  const { dir, base } = path.posix.parse(part)
  const found: Relationship[] = []
  await archive.read(path.posix.join(dir, '_rels', `${base}.rels`), {
    open(_, { Id: id, Type: type, Target: target }) {
      if (!type || !target) return
      const resolved = target.startsWith('/') ? target.slice(1) : path.posix.join(dir, target)
      found.push({ id, type: path.posix.basename(type), part: resolved })
    },
  })
  return found
}

function partOfType(related: readonly Relationship[], type: string): string | undefined {
  return related.find((other) => other.type === type)?.part
}
