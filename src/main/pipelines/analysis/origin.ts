import { type Frame, type Reach, reachOfCall, reachOverFrame, widest } from './time-reach'
import { isIntegerType } from './time-spans'
import { cast, type CommonTable, constant, type Expression, mapOperands, type TableRef } from './tree'
import type { Value } from './values'

/** An expression over a changed row. */
export interface Term {
  node: Expression
  isConstant: boolean
  /** In nodes, because a chain of CTEs can double it at each step. */
  size: number
  /** True once it holds only up to SQL's equality, under which -0.0 is 0.0 and a month is 30 days. */
  isCompared: boolean
  /** Compared terms that this one is computed from. It holds only where those have no such twin. */
  assumes: Expression[]
}

/** The rows of a FROM clause, each of which comes from one changed row. */
export interface JoinedRows {
  from: TableRef
  conditions: Expression[]
  /** Outermost first. */
  commonTables: readonly CommonTable[]
  /** Whether they are the matches of an outer join. */
  isOuter?: boolean
}

/** What is known of one value in the rows that a changed row affects. */
interface Fact {
  value: Value
  term?: Term
  reach?: Reach
  isNull?: boolean
}

/** The part of the SQL that left an origin with fewer terms: a whole clause for the user, or what has the keys. */
export type Narrowing = string | { keysOf: string }

const MAX_TERM_SIZE = 500

/**
 * One way in which a row of an input, by coming or going, changes a relation.
 *
 * The invariant on which every increment rests: if a row of the relation comes or goes, then for one of the
 * relation's origins and one changed input row, each value that has a term equals that term of the input row, and
 * each value that has a reach lies within it. So the rows with other values stay as they are. The same says that
 * those values' rows can be computed without the other input rows, since leaving them out is such a change.
 */
export class Origin {
  private readonly derived = new Map<string, Fact>()

  private constructor(
    readonly input: string,
    /** What the terms are evaluated on, where that is more than the input's own rows. */
    readonly rows: JoinedRows | null,
    private readonly facts: ReadonlyMap<string, Fact>,
    readonly narrowedBy: Narrowing | null,
  ) {}

  static of(
    input: string,
    rows: JoinedRows | null,
    columns: readonly { value: Value; node: Expression; reach?: Reach }[],
  ): Origin {
    const facts = columns.map(({ value, node, reach }) => ({ value, term: plainTerm(node, false), reach }))
    return new Origin(input, rows, byId(facts), null)
  }

  termOf(value: Value): Term | undefined {
    return this.factOf(value).term
  }

  reachOf(value: Value): Reach | undefined {
    return this.factOf(value).reach
  }

  /** After rows that agree in `keys` have been combined, and in a window those of its frame only. */
  combinedBy(keys: readonly Value[], reason: Narrowing, frame?: Frame): Origin {
    const framed = [...this.facts.values()].flatMap(({ value, reach }) => {
      const wider = frame && reach && reachOverFrame(value, reach, frame)
      return wider ? [{ value, reach: wider }] : []
    })
    const kept = keys.map((key) => compared(this.factOf(key)))
    return this.with([...framed, ...kept], reason)
  }

  /** What holds in both. Windows of one SELECT see the same rows, so their reaches do not add up. */
  sharedWith(other: Origin): Origin {
    const values = [...this.facts.values(), ...other.facts.values()].map(({ value }) => value)
    const facts = values.map((value) => {
      const [a, b] = [this.factOf(value), other.factOf(value)]
      return { value, term: b.term && a.term, reach: a.reach && b.reach && widest(a.reach, b.reach) }
    })
    return this.with(facts, (other.hasTerms() ? this : other).narrowedBy)
  }

  /** In the rows that pass `a = b` for each pair, what is known of one side holds for the other. */
  equating(pairs: readonly (readonly [Value, Value])[]): Origin {
    const learned = pairs.flatMap(([a, b]) => [this.transferred(a, b), this.transferred(b, a)]).flat()
    return learned.length > 0 ? this.with([...this.facts.values(), ...learned]) : this
  }

  /** Knows only the second value of each pair, which takes the place of the first, and that `nulls` are null. */
  renamed(
    pairs: readonly (readonly [Value, Value])[],
    nulls: readonly Value[] = [],
    reason?: Narrowing,
  ): Origin {
    const moved = pairs.map(([from, value]) => ({ ...this.factOf(from), value }))
    return this.with([...moved, ...nulls.map(nullFact)], reason)
  }

  private hasTerms(): boolean {
    return [...this.facts.values()].some(({ term }) => term && !term.isConstant)
  }

  private with(facts: readonly Fact[], reason?: Narrowing | null): Origin {
    const narrowedBy = reason && this.hasTerms() ? reason : this.narrowedBy
    return new Origin(this.input, this.rows, byId(facts), narrowedBy)
  }

  private transferred(from: Value, to: Value): Fact[] {
    const { term, reach } = compared(this.factOf(from))
    const own = this.factOf(to)
    if ((own.term || !term) && (own.reach || !reach)) return []
    if (from.type === to.type) return [{ value: to, term: own.term ?? term, reach: own.reach ?? reach }]
    // Between other types, equal values such as '01' and 1 are not the same.
    const areIntegers = isIntegerType(from.type) && isIntegerType(to.type)
    return term && areIntegers ? [{ value: to, term: { ...term, node: cast(term.node, to.type, true) } }] : []
  }

  private factOf(value: Value): Fact {
    const known = this.facts.get(value.id) ?? this.derived.get(value.id)
    if (known) return known
    const fact = { value, term: this.termOfCall(value), reach: this.reachOfCall(value) }
    this.derived.set(value.id, fact)
    return fact
  }

  private termOfCall({ call }: Value): Term | undefined {
    const terms = call?.operands.flatMap((operand) => this.termOf(operand) ?? []) ?? []
    const size = terms.reduce((sum, term) => sum + term.size, 1)
    if (terms.length !== call?.operands.length || size > MAX_TERM_SIZE) return undefined
    const remaining = [...terms]
    const node = mapOperands(call.node, ({ alias }) => ({ ...remaining.shift()?.node, alias }))
    const assumes = terms.flatMap((term) => [
      ...term.assumes,
      ...(term.isCompared && !term.isConstant ? [term.node] : []),
    ])
    return { node, size, assumes, isConstant: terms.every((term) => term.isConstant), isCompared: false }
  }

  private reachOfCall(value: Value): Reach | undefined {
    if (value.call?.node.type !== 'OPERATOR_COALESCE') return reachOfCall(value, (each) => this.reachOf(each))
    const [first, ...others] = value.call.operands
      .map((each) => this.factOf(each))
      .filter((each) => !each.isNull)
    return others.every(({ reach }) => reach === first?.reach) ? first?.reach : undefined
  }
}

function plainTerm(node: Expression, isConstant: boolean): Term {
  return { node, isConstant, size: 1, isCompared: false, assumes: [] }
}

function compared(fact: Fact): Fact {
  return { ...fact, term: fact.term && { ...fact.term, isCompared: true } }
}

function nullFact(value: Value): Fact {
  const isNamed = /^[A-Z]+$/.test(value.type) && value.type !== 'JSON'
  return {
    value,
    isNull: true,
    term: isNamed ? plainTerm(cast(constant(null), value.type), true) : undefined,
  }
}

function byId(facts: readonly Fact[]): Map<string, Fact> {
  const known = facts.filter(({ term, reach, isNull }) => term ?? reach ?? isNull)
  return new Map(known.map((fact) => [fact.value.id, fact]))
}
