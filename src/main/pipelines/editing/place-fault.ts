import type { DraftFault, TableEdit } from '@shared/contract/definition'
import type { Problem } from '@shared/errors'
import type { YamlFile } from '../../system/yaml-file'
import { sqlFile } from './read-definition'

const EXPECTATION_PARTS = [[], ['name'], ['check'], ['unique'], ['references'], ['min_rows'], ['input']]

/** Finds the part of the draft that a problem is about. Its lines in pipeline.yaml are not yet on disk. */
export function placeFault(
  problem: Problem,
  { pipeline, table, draft }: TableEdit,
  yaml: YamlFile,
): DraftFault {
  const { file, line, column, hint } = problem
  const message = problem.message.replace(/^tables\.\w+\.(expectations\.\d+\.)?/, '')
  if (file === sqlFile(pipeline, table)) return { part: 'sql', message, hint, line, column }
  if (file && file !== yaml.file) return { ...problem, part: 'sql' }
  const isAt = (...path: (string | number)[]): boolean => yaml.lineOf(['tables', table, ...path]) === line
  const isOwnLine = !isAt()
  const isCycle = message.includes(' in a cycle: ')
  const isInFeed =
    message.startsWith('changes') ||
    (isOwnLine && [isAt('from'), isAt('changes'), isAt('changes', 'delete_when')].includes(true))
  if (draft.changes && (isCycle || isInFeed)) return { part: 'changes', message, hint }
  if (isCycle) return { part: 'sql', message, hint }
  const index = draft.expectations.findIndex((_, index) =>
    EXPECTATION_PARTS.some((key) => isAt('expectations', index, ...key)),
  )
  return { part: index >= 0 && isOwnLine ? index : 'settings', message, hint }
}

/** A column of SQL whose parameters and paths were filled in, as a column of the text that was typed. */
export function typedColumn(typed: string, filled: string, line: number, column: number): number | undefined {
  const [from = [], to = []] = [filled, typed].map((text) => [...(text.split('\n')[line - 1] ?? '')])
  const typedLine = to.join('').replaceAll(';', ' ')
  const part = (start: number, end?: number): string => from.slice(start, end).join('').replaceAll(';', ' ')
  if (typedLine.startsWith(part(0, column - 1))) return column
  return typedLine.endsWith(part(column - 1)) ? column + to.length - from.length : undefined
}
