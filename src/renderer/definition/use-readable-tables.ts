import { usePipelines } from '../api/use-pipelines'
import { useRequest } from '../api/use-request'

/** The names that a definition can read: the folder's tables, and those that pipelines are yet to build. */
export function useReadableTables(): string[] {
  const stored = useRequest('tables.list', {}).data ?? []
  const declared = usePipelines().data?.flatMap(({ tables }) => tables) ?? []
  return [...new Set([...declared, ...stored].map(({ name }) => name))]
}

/** A table's column names. Undefined while they load, and empty where it is not built. */
export function useColumnNames(table: string): string[] | undefined {
  const { data, isFetching } = useRequest('tables.detail', { name: table }, { enabled: table !== '' })
  return data?.columns.map(({ name }) => name) ?? (isFetching ? undefined : [])
}

/** For a select. A chosen name stays listed even where it no longer exists, so that the fault can be seen. */
export function choices(
  prompt: string,
  names: readonly string[],
  chosen: string,
): { value: string; label: string }[] {
  return [...new Set([...(chosen ? [] : ['']), ...names, chosen])].map((value) => ({
    value,
    label: value || prompt,
  }))
}
