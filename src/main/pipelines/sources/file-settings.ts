import path from 'node:path'
import picomatch from 'picomatch'
import type { SourceColumn, SourceSpec } from '@shared/pipeline/source-schema'
import { valueFromName } from '@shared/pipeline/value-from-name'

export interface Source {
  name: string
  /** With parameters already substituted. */
  spec: SourceSpec
  /** The declared columns as pipeline.yaml lists them. In `spec`, names such as 2024 come first. */
  columnOrder?: readonly string[]
}

/**
 * Gives the source as it applies to one file, with `for_files` and `from_name` worked in.
 * Files to which it applies alike get the same object, and so can be read together.
 */
export function settingsByFile(source: Source): (file: string) => Source {
  const { for_files: rules = [], ...general } = source.spec
  const readsNames = Object.values(general.columns).some(({ from_name }) => from_name !== undefined)
  if (rules.length === 0 && !readsNames) return () => source

  const matchers = rules.map(({ files, ...settings }) => {
    const globs = files.map((glob) => path.posix.normalize(glob).replace(/\/$/, ''))
    return {
      settings,
      matches: picomatch(
        globs.flatMap((glob) => [glob, `${glob}/**`]),
        { windows: false },
      ),
    }
  })
  const known = new Map<string, Source>()
  return (file) => {
    const applying = matchers.filter(({ matches }) => matches(file)).map(({ settings }) => settings)
    const columns = Object.entries(general.columns).map(([name, declared]) => {
      const fixes = applying.flatMap((rule) =>
        Object.entries(rule.columns ?? {}).filter(([key]) => key === name),
      )
      const layers = [declared, ...fixes.map(([, fix]) => fix)]
      const column: SourceColumn = {
        ...declared,
        header: layers.findLast(({ header }) => header !== undefined)?.header,
        from_name: undefined,
        default: layers
          .map((layer) => (layer.from_name && valueFromName(layer.from_name, file)) ?? layer.default)
          .findLast((value) => value !== undefined),
      }
      return [name, column] as const
    })
    const spec = {
      ...applying.reduce<object>((all, rule) => ({ ...all, ...rule }), general),
      columns: Object.fromEntries(columns),
    } as SourceSpec
    const key = JSON.stringify(spec)
    const own = known.get(key) ?? { name: source.name, spec }
    known.set(key, own)
    return own
  }
}
