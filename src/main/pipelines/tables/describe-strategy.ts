import type { RefreshRules } from '@shared/contract/refresh'
import type { Analysis } from '../analysis/analysis'
import type { Strategy } from '../analysis/strategy'
import { tableKey, type TableNode } from '../definition/pipeline'
import type { InputTable } from '../input-table'
import { declarationWarning, strategyFor } from './analyse-table'
import { listed } from './key-slice'

type Otherwise = Strategy['otherwise']

const DESCRIPTIONS: {
  [Kind in Otherwise['kind']]: (strategy: Extract<Otherwise, { kind: Kind }>) => string
} = {
  keys: ({ columns }) => `Recompute the affected groups by ${listed(columns)}`,
  periods: ({ column, grain }) => `Recompute the affected ${grain}s of ${column}`,
  whole: ({ reason }) => `Recompute from all rows: ${reason}`,
}

/** What a run will do, in words. `onlyGrew` says that no input has lost a row. */
export function describeStrategy(
  strategy: Strategy | null,
  onlyGrew = false,
): { isIncremental: boolean; summary: string } {
  if (!strategy) return { isIncremental: true, summary: 'Check its expectations again' }
  const { append, otherwise } = strategy
  const isWhole = otherwise.kind === 'whole'
  if (!append) {
    const describe = DESCRIPTIONS[otherwise.kind] as (strategy: Otherwise) => string
    return { isIncremental: !isWhole, summary: describe(otherwise) }
  }
  const removal = isWhole
    ? ', or recompute from all rows if any were removed'
    : ', and replace any that changed'
  return { isIncremental: true, summary: `Append the new rows${onlyGrew ? '' : removal}` }
}

export function refreshRules(
  analysis: Analysis,
  node: TableNode,
  inputs: readonly InputTable[],
): RefreshRules {
  return {
    inputs: inputs.map(({ name, snapshot }) => {
      const strategy = strategyFor(analysis, node, [tableKey(name)])
      const reason = `${name} is not a Delta table`
      const possible: Strategy | null =
        snapshot || !strategy ? strategy : { append: null, otherwise: { kind: 'whole', reason } }
      return { input: name, ...describeStrategy(possible) }
    }),
    warning: declarationWarning(analysis, node),
  }
}
