import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml'
import type { z } from 'zod'
import { type ProblemDetails, TarnError } from '@shared/errors'
import { LIMITS } from './limits'

export type YamlPath = readonly PropertyKey[]

/** A parsed YAML file that can say on which line each of its values stands. */
export class YamlFile {
  readonly document: Document
  private readonly lines = new LineCounter()

  /** `file` is the name that errors show. */
  constructor(
    readonly file: string,
    text: string,
  ) {
    this.document = parseDocument(text, { lineCounter: this.lines, prettyErrors: false })
    const [error] = this.document.errors
    if (error) {
      throw new TarnError(`This is not valid YAML: ${error.message}.`, {
        file,
        line: this.lines.linePos(error.pos[0]).line,
      })
    }
  }

  /** The content, checked against a schema whose `format` key is at most `newestFormat`. */
  read<Schema extends z.ZodType>(schema: Schema, newestFormat: number): z.output<Schema> {
    const format = this.document.get('format')
    if (typeof format === 'number' && format > newestFormat) {
      throw this.error(['format'], `This file has format ${format}, from a newer version of Tarn.`, {
        hint: 'Update Tarn to use it.',
      })
    }
    const result = schema.safeParse(this.content(), {
      error: (issue) =>
        issue.code === 'invalid_type' && issue.input === undefined ? 'This setting is missing' : undefined,
    })
    if (result.success) return result.data
    // A misspelt key also leaves the right one missing, and is the more useful of the two to hear about.
    const { issues } = result.error
    throw this.schemaError(
      issues.find((issue) => issue.code === 'unrecognized_keys') ?? (issues[0] as z.core.$ZodIssue),
    )
  }

  error(path: YamlPath, message: string, details: ProblemDetails = {}): TarnError {
    return new TarnError(message, { ...details, file: this.file, line: this.lineOf(path) })
  }

  /** The line of the deepest part of `path` that is in the file. */
  lineOf(path: YamlPath): number {
    let node: unknown = this.document.contents
    let offset = 0
    for (const key of path) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
        : undefined
      const child: unknown = isSeq(node) ? node.items[Number(key)] : pair?.value
      const marker = pair?.key ?? child
      if (!isNode(marker)) break
      offset = marker.range?.[0] ?? offset
      node = child
    }
    return this.lines.linePos(offset).line || 1
  }

  /** The keys of a map in the order written, which an object does not keep for keys such as 2024. */
  keysAt(path: YamlPath): string[] {
    const map = this.document.getIn(path)
    return isMap(map) ? map.items.map(({ key }) => String(isScalar(key) ? key.value : key)) : []
  }

  toString(): string {
    return this.document.toString({ lineWidth: 0, flowCollectionPadding: false })
  }

  private content(): unknown {
    try {
      return this.document.toJS({ maxAliasCount: LIMITS.yamlAliases })
    } catch (error) {
      throw this.error([], `Its YAML aliases cannot be expanded: ${(error as Error).message}.`)
    }
  }

  private schemaError(issue: z.core.$ZodIssue): TarnError {
    const place = issue.path.join('.')
    if (issue.code === 'unrecognized_keys') {
      const [key = ''] = issue.keys
      return this.error([...issue.path, key], `Unknown setting "${key}"${place && ` in ${place}`}.`)
    }
    const { message } = (issue.code === 'invalid_key' && issue.issues[0]) || issue
    return this.error(issue.path, `${place && `${place}: `}${message.replace(/\.$/, '')}.`)
  }
}
