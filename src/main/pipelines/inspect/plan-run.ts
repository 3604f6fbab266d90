import type { PlannedStep, RunPlan } from '@shared/contract/refresh'
import type { StepAction } from '@shared/contract/runs'
import { type Problem, toProblem } from '@shared/errors'
import { loadPipelines } from '../definition/load-pipelines'
import { type PipelineNode, tableKey, type TableNode } from '../definition/pipeline'
import type { Engine } from '../engine'
import { foreignCommitWarning, openOwnedTable, rebuildReason } from '../owned-table'
import { inputWarnings } from '../run/input-warnings'
import { selectWork, type WorkRequest } from '../run/select-work'
import { planSourceStep } from '../sources/source-status'
import { analyseTable, declarationWarning } from '../tables/analyse-table'
import { describeStrategy } from '../tables/describe-strategy'
import { outlineChanges } from '../tables/plan-table'
import { resolveInputs } from '../tables/resolve-inputs'
import { staleness } from '../tables/staleness'
import { doubtAbout, MAY_BE_WRONG } from '../tables/unproven-rows'

interface PlanOptions {
  full: boolean
  keepRows: boolean
}

/** `fromNothing` obliges the table's readers to be rebuilt too. */
type Intent = Pick<PlannedStep, 'action' | 'summary'> & {
  fromNothing?: boolean
  error?: Problem
  warnings?: (string | null)[]
}

/** What a run would do, from the logs and the SQL. It reads no rows and writes nothing. */
export async function planRun(engine: Engine, request: WorkRequest & PlanOptions): Promise<RunPlan[]> {
  const saved = await loadPipelines(engine.database)
  const selected = await selectWork(engine, saved, request)
  const aboutInputs = await inputWarnings(engine, saved, selected)
  const earlier = new Map<string, Intent>()
  const plans: RunPlan[] = []
  for (const { name, problem, nodes, isUpstream } of selected) {
    const options = { full: request.full && !isUpstream, keepRows: request.keepRows }
    const steps: PlannedStep[] = []
    for (const node of nodes) {
      const intent = await planStep(engine, name, node, options, earlier).catch((error: unknown): Intent => ({
        action: null,
        summary: null,
        error: toProblem(error),
      }))
      earlier.set(tableKey(node.name), intent)
      const warnings = [...(aboutInputs.get(node.name) ?? []), ...(intent.warnings ?? [])].filter(
        (each) => each !== null,
      )
      steps.push({
        table: node.name,
        layer: node.layer,
        action: intent.action,
        summary: intent.summary,
        warnings,
        error: intent.error ?? null,
      })
    }
    plans.push({ pipeline: name, error: problem, steps })
  }
  return plans
}

async function planStep(
  engine: Engine,
  pipeline: string,
  node: PipelineNode,
  options: PlanOptions,
  earlier: ReadonlyMap<string, Intent>,
): Promise<Intent> {
  if (node.kind === 'source') {
    const step = await planSourceStep(engine, pipeline, node, options)
    return { ...step, fromNothing: step.action === 'rebuilt' }
  }
  const failing = node.inputs.find((input) => earlier.get(input)?.action === null)
  if (failing) return { action: null, summary: `Skip: its input ${failing} would not be updated` }
  return planTable(engine, pipeline, node, options.full, earlier)
}

async function planTable(
  engine: Engine,
  pipeline: string,
  node: TableNode,
  full: boolean,
  earlier: ReadonlyMap<string, Intent>,
): Promise<Intent> {
  const { database, delta, findTable } = engine
  const table = await openOwnedTable(database.root, delta, pipeline, node.name)
  const { snapshot } = table
  const rebuild = (reason: string, warning: string | null = null): Intent => ({
    action: 'rebuilt',
    summary: snapshot ? `Rebuild: ${reason}` : 'Build',
    fromNothing: true,
    warnings: [foreignCommitWarning(table), warning],
  })
  const rebuilt = node.inputs.find((input) => earlier.get(input)?.fromNothing)
  const forced = full
    ? 'full reload'
    : (rebuildReason(table, node.definition) ?? (rebuilt && `${rebuilt} is rebuilt`))
  for (const input of node.inputs)
    if (earlier.has(input) && !(await findTable(input))) return rebuild(forced ?? '')

  const inputs = await resolveInputs(node, findTable)
  const analysis = await database.withConnection({}, (connection) =>
    analyseTable(connection, database.root, node, inputs),
  )
  const warning = declarationWarning(analysis, node)
  const stale = staleness(node, table, inputs)
  if (forced || !snapshot) return rebuild(forced ?? '', warning)
  if (stale && 'rebuild' in stale) return rebuild(stale.rebuild, warning)

  const pending = node.inputs.filter((input) => (earlier.get(input)?.action ?? 'unchanged') !== 'unchanged')
  const doubt = await doubtAbout(engine, node, snapshot, inputs)
  if (!stale && pending.length === 0) {
    if (doubt?.kind === 'contradicted')
      return { ...rebuild('', warning), summary: `Rebuild if it differs from its SELECT: ${MAY_BE_WRONG}` }
    return {
      action: 'unchanged',
      summary: doubt ? 'Up to date, if a comparison with its SELECT agrees' : 'Up to date',
      warnings: [warning],
    }
  }

  const outline = await outlineChanges(
    delta,
    { node, analysis, table: snapshot },
    stale?.changed ?? [],
    pending,
  )
  const onlyGrew = pending.length === 0 && outline?.files.every(({ removed }) => removed.length === 0)
  const { isIncremental, summary } = describeStrategy(outline, onlyGrew)
  const action: StepAction = isIncremental ? 'incremental' : 'rebuilt'
  return { action, summary, warnings: [warning] }
}
