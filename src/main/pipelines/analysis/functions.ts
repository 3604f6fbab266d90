import type { Connection } from '../../duckdb/connection'
import { sparkMacros } from '../../duckdb/spark-macros'

/**
 * `scalar`: the same arguments give the same result. `aggregate`: so do the same rows, in any order.
 * `ordered`: an aggregate that does so only with an ORDER BY of its own. `rows`: gives several rows for one.
 */
export type FunctionKind = 'scalar' | 'rows' | 'aggregate' | 'ordered'

/** The functions whose results can be relied on. Any other may give another result in each run. */
export type Functions = ReadonlyMap<string, FunctionKind>

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/))

export const DATE_FUNCTIONS = words('current_date today')

/** DuckDB calls some of these consistent. `age` reads the clock too, when it has one argument. */
export const CLOCK_FUNCTIONS = words(`
  now ago transaction_timestamp get_current_time get_current_timestamp current_localtime current_localtimestamp
  pg_conf_load_time pg_postmaster_start_time`)

/** Written without brackets, these reach the tree as names of columns. */
export const CLOCK_WORDS = words('current_date current_time current_timestamp localtime localtimestamp')

const SESSION_FUNCTIONS = words('current_setting getvariable version')

const ORDER_FREE_AGGREGATES = words(`
  count count_star count_if countif sum fsum kahan_sum sumkahan product avg favg mean min max
  arg_max arg_max_null arg_max_nulls_last argmax max_by arg_min arg_min_null arg_min_nulls_last argmin min_by
  bit_and bit_or bit_xor bool_and bool_or median mad quantile quantile_cont quantile_disc histogram histogram_exact
  stddev stddev_pop stddev_samp variance var_pop var_samp sem skewness kurtosis kurtosis_pop entropy
  corr covar_pop covar_samp regr_avgx regr_avgy regr_count regr_intercept regr_r2 regr_slope regr_sxx regr_sxy regr_syy
  approx_count_distinct`)

const ORDERED_AGGREGATES = words(
  'first last any_value arbitrary mode list array_agg string_agg group_concat listagg',
)

/** The words before a bracket that are syntax, in the text of a macro. */
const SYNTAX = words('cast try_cast coalesce')

type Listed = [name: string, type: string, stability: string | null, macro: string | null]

let loaded: Functions | undefined

/** Asks DuckDB once, so that a function that it gains is recognised with no change here. */
export async function loadFunctions(connection: Connection): Promise<Functions> {
  return (loaded ??= classify(
    await connection.tuples<Listed>(`
      SELECT DISTINCT function_name, function_type, stability, macro_definition FROM duckdb_functions()
      WHERE function_type IN ('scalar', 'macro')`),
  ))
}

function classify(listed: readonly Listed[]): Functions {
  const kinds = new Map<string, FunctionKind>([
    ['unnest', 'rows'],
    ['unlist', 'rows'],
    // Volatile only so that the optimiser leaves it in place.
    ['error', 'scalar'],
  ])
  for (const name of sparkMacros.keys()) kinds.set(name, 'scalar')
  for (const name of ORDER_FREE_AGGREGATES) kinds.set(name, 'aggregate')
  for (const name of ORDERED_AGGREGATES) kinds.set(name, 'ordered')
  const unstable = new Set([...CLOCK_FUNCTIONS, ...SESSION_FUNCTIONS])
  for (const [name, type, stability] of listed)
    if (type === 'scalar' && stability !== 'CONSISTENT') unstable.add(name)
  const stable = listed.filter(([name]) => !unstable.has(name))
  for (const [name, type] of stable) if (type === 'scalar') kinds.set(name, 'scalar')

  // A macro is of the kind of what it calls, which may be another macro.
  for (let known = 0; known < kinds.size;) {
    known = kinds.size
    for (const [name, , , macro] of stable) {
      const kind = macro !== null && !kinds.has(name) && macroKind(macro, kinds)
      if (kind) kinds.set(name, kind)
    }
  }
  return kinds
}

function macroKind(definition: string, kinds: Functions): FunctionKind | undefined {
  const calls = (definition.toLowerCase().match(/\w+(?="?\()/g) ?? []).filter((name) => !SYNTAX.has(name))
  const called = calls.map((name) => kinds.get(name))
  if (called.includes(undefined)) return undefined
  // Such a macro works on its own arguments in a subquery, as array_to_string does.
  if (/\bSELECT\b/.test(definition)) return 'scalar'
  if (called.includes('ordered')) return undefined
  return called.find((kind) => kind !== 'scalar') ?? 'scalar'
}
