import type { IncrementalSpec } from '@shared/pipeline/table-schema'
import type { SyntaxNode } from '../../duckdb/syntax-tree'
import { judgeDeclaration, type Verdict } from './declaration'
import { type InputEffect, inputEffect } from './input-effect'
import { Unprovable } from './relation'
import { clockUse, instability, usesCollation } from './stability'
import type { ByKeys, ByPeriods, KeyFilter, Probe, Strategy, Whole } from './strategy'
import { coarser, widest } from './time-reach'
import { totalsOf } from './totals'
import { type Statement, type Trace, trace } from './trace'

export interface Subject extends Statement {
  /** Every tree that decides the rows: the query's, its views', and those of the checks that drop rows. */
  trees: SyntaxNode[]
  readsFiles: boolean
  /** The table's `incremental` setting, and the inputs that it is about. */
  declared: { spec: IncrementalSpec; inputs: string[] } | null
  /** The inputs with expectations, which must see every new row. */
  checkedInputs: ReadonlySet<string>
  /** Whether the stored rows are to stay in the order of the query's ORDER BY. */
  keepsOrder: boolean
}

/**
 * From a SELECT's syntax tree to the least work that is provably right. It runs nothing, and reads no rows.
 * It allows what it knows to be safe; anything else is recomputed whole, with the reason.
 */
export class Analysis {
  private readonly effects = new Map<string, InputEffect>()
  /** Why the same inputs may not give the same rows. */
  readonly instability: string | null

  constructor(private readonly subject: Subject) {
    const { trees, inputs, functions, readsFiles } = subject
    const columns = [...inputs.values()].flat().map(({ name }) => name)
    const clock = clockUse(trees, columns)
    this.instability = readsFiles
      ? 'it reads files by their paths'
      : clock
        ? `${clock.call} reads the clock`
        : instability(trees, functions)
  }

  /** Null where nothing is declared. */
  verdict(): Verdict | null {
    const { declared, inputs } = this.subject
    if (!declared) return null
    if (this.instability) return { kind: 'contradicted', reason: this.instability }
    const verdicts = declared.inputs.map((name) =>
      judgeDeclaration(declared.spec, { name, columns: inputs.get(name) ?? [] }, this.effectOf(name)),
    )
    const first = (kind: Verdict['kind']): Verdict | undefined => verdicts.find((each) => each.kind === kind)
    return first('contradicted') ?? first('possible') ?? { kind: 'proven' }
  }

  /** `changed` are lower-case names of inputs. */
  strategy(changed: readonly string[]): Strategy {
    const verdict = this.verdict()
    const obstacle =
      this.instability ??
      (verdict?.kind === 'contradicted' ? verdict.reason : null) ??
      (this.sortOrder() ? null : 'it is sorted by something that is not among its columns')
    if (obstacle) return { append: null, otherwise: whole(obstacle) }
    return { append: this.appendTo(changed), otherwise: this.inParts(changed) }
  }

  /** The columns by which the stored rows are sorted. Null where the order cannot be told from its columns. */
  sortOrder(): { column: string; direction: string }[] | null {
    const { order = [], columns } = (this.subject.keepsOrder && this.tryTrace([])) || {}
    const keys = order.flatMap(({ value, direction }) => {
      const column = columns?.find((each) => each.value.id === value.id)?.name
      return column ? [{ column, direction }] : []
    })
    const isOrdered =
      keys.length === order.length && (columns !== null || this.tryTrace([])?.order === undefined)
    return isOrdered && !(keys.length > 0 && usesCollation(this.subject.trees)) ? keys : null
  }

  private appendTo(changed: readonly string[]): Strategy['append'] {
    const inputs = new Set(changed)
    // The other branches of a UNION ALL count as changed, with no new rows.
    for (let known = 0; known < inputs.size;) {
      known = inputs.size
      const traced = this.tryTrace([...inputs])
      if (traced?.isRowByRow) return { inputs: [...inputs] }
      for (const input of traced?.alongside ?? []) inputs.add(input)
    }
    return null
  }

  private inParts(changed: readonly string[]): Strategy['otherwise'] {
    if (usesCollation(this.subject.trees)) return whole('it uses COLLATE')
    const { time, output_time: declared = time } = this.subject.declared?.spec ?? {}
    const asDeclared = declared && this.byPeriods(changed, declared)
    if (asDeclared) return asDeclared

    const effects = changed.map((input) => this.effectOf(input))
    const byKeys = this.byKeys(changed)
    const timed = [...(effects[0]?.reaches ?? [])]
    // A moving window's partitions hold all of their history, so a span of time is less work.
    const hasTimeKey = timed.some(([column]) => byKeys?.columns.includes(column))
    const spans = timed.filter(([, { stated }]) => !byKeys || (!hasTimeKey && stated.back + stated.ahead > 0))
    const [byPeriods] = spans.flatMap(([column]) => this.byPeriods(changed, column) ?? [])
    return byPeriods ?? byKeys ?? whole(this.obstacle(changed))
  }

  private byPeriods(changed: readonly string[], column: string): ByPeriods | null {
    const reaches = new Map(
      [...this.subject.inputs.keys()].flatMap((input) => {
        const reach = this.effectOf(input).reaches.get(column)
        return reach ? [[input, reach] as const] : []
      }),
    )
    if (reaches.size === 0 || !changed.every((input) => reaches.has(input))) return null
    const { grain, back, ahead } = [...reaches.values()].reduce(widest)
    return {
      kind: 'periods',
      column,
      grain: coarser(grain, this.subject.declared?.spec.grain ?? 'hour'),
      back: Math.max(0, Math.ceil(back)),
      ahead: Math.max(0, Math.ceil(ahead)),
      times: new Map([...reaches].map(([input, reach]) => [input, reach.column])),
    }
  }

  /** Changes to several inputs can be made one after another, so each affects the keys that it would alone. */
  private byKeys(changed: readonly string[]): ByKeys | null {
    const effects = changed.map((input) => this.finestEffect(input, changed.length === 1))
    const columns = [...(effects[0]?.keys.keys() ?? [])].filter((key) =>
      effects.every(({ keys }) => keys.has(key)),
    )
    if (columns.length === 0) return null
    const probes = effects.flatMap(({ origins, keys }) =>
      origins.map(({ input, rows }, index): Probe => {
        const terms = columns.flatMap((column) => keys.get(column)?.[index] ?? [])
        return {
          input,
          rows,
          terms: terms.map(({ node }) => node),
          assumes: terms.flatMap((term) => term.assumes),
        }
      }),
    )
    const filters = [...this.subject.inputs.keys()].flatMap((input) => {
      const filter = keyFilter(this.effectOf(input), columns)
      return filter ? [[input, filter] as const] : []
    })
    const traced = this.tryTrace(changed)
    return {
      kind: 'keys',
      columns,
      probes: distinct(probes),
      filters: new Map(filters),
      totals: traced && totalsOf(traced),
    }
  }

  /** Keys can come from a joined table too, but only while that table stays as it was. */
  private finestEffect(input: string, isAlone: boolean): InputEffect {
    const own = this.effectOf(input)
    const isEnough = own.keys.size > 0 && (own.isRowByRow || this.subject.checkedInputs.has(input))
    if (!isAlone || isEnough) return own
    const joined = inputEffect(this.subject, input, true)
    // An outer join's own key already tells its rows apart, and needs no pass over the other side.
    if (own.keys.size > 0 && joined.origins.some(({ rows }) => rows?.isOuter)) return own
    return joined.keys.size > own.keys.size ? joined : own
  }

  private obstacle(changed: readonly string[]): string {
    const isAlone = changed.length === 1
    const blamed = changed.find((input) => this.finestEffect(input, true).keys.size === 0)
    if (blamed === undefined && !isAlone) return `${changed.join(' and ')} changed together`
    const { obstacle } = this.effectOf(blamed ?? changed[0] ?? '')
    if (typeof obstacle === 'string') return obstacle
    return `no key of ${obstacle.keysOf} leads from ${blamed} to a column of the result`
  }

  private effectOf(input: string): InputEffect {
    const effect = this.effects.get(input) ?? inputEffect(this.subject, input)
    this.effects.set(input, effect)
    return effect
  }

  private tryTrace(changed: readonly string[]): Trace | null {
    try {
      return trace(this.subject, new Set(changed))
    } catch (error) {
      if (error instanceof Unprovable) return null
      throw error
    }
  }
}

function keyFilter({ origins, keys, reaches }: InputEffect, wanted: readonly string[]): KeyFilter | null {
  const columns = wanted.filter((column) => keys.get(column)?.every(({ assumes }) => assumes.length === 0))
  const alternatives = origins.map((_, index) =>
    columns.flatMap((column) => keys.get(column)?.[index]?.node ?? []),
  )
  const timed = [...reaches].filter(([column]) => wanted.includes(column))
  return columns.length + timed.length > 0
    ? { columns, alternatives: distinct(alternatives), reaches: new Map(timed) }
    : null
}

function whole(reason: string): Whole {
  return { kind: 'whole', reason }
}

function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()]
}
