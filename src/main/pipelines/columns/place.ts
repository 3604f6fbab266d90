import type { ColumnUse } from '@shared/contract/column-changes'
import { sqlTokens, unquote } from '@shared/sql-tokens'
import { isRecord } from '../../system/is-record'
import { fateOf, goneNames, isSame, type Shape } from './shape'

export type Settings = Record<string, unknown>

/** The items of a YAML list that are maps. */
export const mapsIn = (list: unknown): Settings[] => (Array.isArray(list) ? list.filter(isRecord) : [])

/** The keys that name columns in a measure, a filter, a condition, an aggregate or a join's key. */
const INNER_KEYS = ['column', 'order_by', 'left']

/** Something that may use a changed column. It is rewritten whole, or not at all. */
export class Place {
  private readonly columns = new Set<string>()
  obstacle: string | null = null

  constructor(
    private readonly kind: string,
    private readonly name: string,
  ) {}

  uses(column: string): void {
    this.columns.add(column)
  }

  leave(column: string, reason: string): void {
    this.uses(column)
    this.obstacle ??= reason
  }

  /** For text that cannot be analysed, where any word may be a column. */
  leaveIfNamed(text: string, shapes: Iterable<Shape>, reason: string): void {
    const words = sqlTokens(text).map((token) => unquote(token.text))
    for (const name of [...shapes].flatMap(goneNames))
      if (words.some((word) => word === '*' || isSame(word, name))) this.leave(name, reason)
  }

  /** The name to write in place of `name`, which stands for a column of each of these tables. */
  follow(name: string, ...shapes: Shape[]): string {
    const [fate = name, ...others] = new Set(shapes.map((shape) => fateOf(shape, name)))
    if (others.length > 0) this.leave(name, `It reads ${name} from several tables, and only some change.`)
    else if (fate === null) this.leave(name, `It needs ${name}, which will be gone.`)
    else if (fate !== name) this.uses(name)
    return fate ?? name
  }

  /** Follows the columns under `keys`, where each may be a name, a map that names some, or a list of either. */
  followKeys(settings: unknown, keys: readonly string[], ...shapes: Shape[]): void {
    const followed = (value: unknown): unknown => {
      if (typeof value === 'string') return this.follow(value, ...shapes)
      if (Array.isArray(value)) return value.map(followed)
      this.followKeys(value, INNER_KEYS, ...shapes)
      return value
    }
    if (!isRecord(settings)) return
    for (const key of keys) if (key in settings) settings[key] = followed(settings[key])
  }

  /** Null if it uses no changed column. */
  describe(isRewritten: boolean): ColumnUse | null {
    const { kind, name, obstacle } = this
    const outcome = obstacle ? 'left' : isRewritten ? 'rewritten' : 'passed-on'
    return this.columns.size > 0 ? { kind, name, columns: [...this.columns], outcome, obstacle } : null
  }
}
