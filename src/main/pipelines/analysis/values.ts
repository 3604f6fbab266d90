import { cast, type Expression, mapOperands } from './tree'

/** What an expression gives in each row of a relation. */
export interface Value {
  /** Two values with one id are equal in every row. */
  id: string
  /** Two values with one type have the same SQL type. It is that type's name where the tree tells it. */
  type: string
  /** Set where the value is a deterministic function of others, or of none. */
  call?: { node: Expression; operands: Value[] }
  /** For a call that may be an aggregate of all its group's rows: its name, and its one operand's type. */
  aggregate?: { name: string; of?: string }
  /** For a column of VALUES: its least and greatest number. It is never null. */
  bounds?: [number, number]
}

/** Makes the values of one analysis. */
export class Values {
  private readonly ids = new Map<string, string>()
  private count = 0

  /** A value of which nothing is known but perhaps its type. */
  unknown(type?: string): Value {
    const id = `#${this.count++}`
    return { id, type: type ?? id }
  }

  /** `operands` are the values of the node's operands, in order. */
  call(node: Expression, operands: Value[]): Value {
    // An operand's alias names an argument. `main` is the schema that the parser gives to some calls.
    const shape = JSON.stringify({ ...mapOperands(node, ({ alias }) => alias ?? ''), alias: '', schema: '' })
    const types = operands.map(({ type }) => type)
    return {
      id: this.intern(`${shape}(${operands.map(({ id }) => id).join()})`),
      type: evidentType(node, types) ?? this.intern(`${shape}:${types.join()}`),
      call: { node, operands },
    }
  }

  /** A literal adapts to the expression around it, but the column that it makes has a fixed type. */
  asColumn(value: Value): Value {
    const literal = value.call?.node.value
    return value.call && literal && !literal.is_null
      ? this.call(cast(value.call.node, literal.type), [value])
      : value
  }

  private intern(text: string): string {
    const id = this.ids.get(text) ?? `#${this.count++}`
    this.ids.set(text, id)
    return id
  }
}

function evidentType(node: Expression, operands: readonly string[]): string | undefined {
  if (node.cast_type && !node.cast_type.type_info) return node.cast_type.id
  const isUniform = node.type === 'OPERATOR_COALESCE' && new Set(operands).size === 1
  return isUniform ? operands[0] : undefined
}

/** Whether the value is one of these, or is computed from them alone. */
export function followsFrom(value: Value, ids: ReadonlySet<string>, seen = new Set<string>()): boolean {
  if (ids.has(value.id) || seen.has(value.id)) return true
  seen.add(value.id)
  return value.call?.operands.every((operand) => followsFrom(operand, ids, seen)) ?? false
}

export function constantText(value: Value | undefined): string | undefined {
  const text = value?.call?.node.value?.value
  return typeof text === 'string' ? text.toLowerCase() : undefined
}
