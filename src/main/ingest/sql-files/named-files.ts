import { realpath, stat } from 'node:fs/promises'
import path from 'node:path'
import type { Connection } from '../../duckdb/connection'
import { escapePattern, filePattern, listLiteral, literal } from '../../duckdb/quote'
import { isTooLong, longPaths, unmarked } from '../../system/long-paths'
import { isInside, portablePath, resolveInside } from '../../system/paths'
import { statFiles } from '../files/raw-file'
import type { RawFile } from '../model'
import type { FileCall } from './file-calls'

export interface NamedFiles {
  files: RawFile[]
  /** SQL for paths that lead to these files and to no others. */
  paths: string
  warnings: string[]
}

/** Finds the files that a call would read, as DuckDB does, and takes out those that a link puts outside `root`. */
export async function namedFiles(root: string, connection: Connection, call: FileCall): Promise<NamedFiles> {
  const written = await connection.value<unknown>(`SELECT ${call.paths}`)
  const patterns = [written].flat().filter((pattern) => typeof pattern === 'string')
  const [inside, paths, links] = [[] as string[], [] as string[], new Set<string>()]
  for (const pattern of patterns) {
    // The root's own name is escaped, which would hide that the path lies in it.
    await resolveInside(
      root,
      pattern.replace(escapePattern(root), () => root),
    )
    const long = await matchingLongPaths(connection, pattern, call)
    const matches = long?.matches ?? (await matching(connection, pattern, call))
    const outward = await Promise.all(matches.map((file) => outwardLink(root, file)))
    const kept = matches.filter((_, index) => outward[index] === null)
    inside.push(...kept)
    paths.push(...(kept.length < matches.length ? kept.map(filePattern) : [long?.pattern ?? pattern]))
    for (const link of outward) if (link !== null) links.add(link)
  }
  // An empty list is an error, where a pattern that matches nothing may only give no rows.
  if (paths.length === 0 && links.size > 0) paths.push(`${escapePattern(root)}/[/]`)
  const isAsWritten = links.size === 0 && (patterns.length === 0 || call.paths === literal(paths[0] ?? ''))
  return {
    files: await statFiles(
      root,
      inside.map((file) => portablePath(root, file)),
    ),
    paths: isAsWritten
      ? call.paths
      : Array.isArray(written) || paths.length > 1
        ? listLiteral(paths)
        : literal(paths[0] ?? ''),
    warnings: [...links].map((link) => `Passed over ${link}: it leads outside the open folder.`),
  }
}

async function matching(connection: Connection, pattern: string, call: FileCall): Promise<string[]> {
  const matches = await glob(connection, pattern)
  const below = matches.length === 0 && (await patternBelow(pattern, call))
  return below ? glob(connection, below) : matches
}

/**
 * The marked pattern and its matches, if one of them has too long a path. Only looking can tell: without the mark,
 * DuckDB silently passes over a folder that Windows will not list.
 */
async function matchingLongPaths(
  connection: Connection,
  written: string,
  call: FileCall,
): Promise<{ pattern: string; matches: string[] } | null> {
  if (longPaths.limit() === Infinity) return null
  const pattern = longPaths.mark((await patternBelow(written, call)) ?? written)
  // DuckDB refuses a marked pattern at the very top of a drive. Any real fault is met again without the mark.
  const matches = (await glob(connection, pattern).catch(() => [])).map(unmarked)
  return matches.some((file) => isTooLong(file)) ? { pattern, matches } : null
}

/** DuckDB takes a folder's name for all the files of the format below it. Null for any other path. */
async function patternBelow(folder: string, { kind }: FileCall): Promise<string | null> {
  const isFolder = kind !== 'bytes' && (await stat(folder).catch(() => null))?.isDirectory()
  return isFolder ? `${folder}/**/*.${kind.replace('-text', '')}` : null
}

async function glob(connection: Connection, pattern: string): Promise<string[]> {
  return (await connection.tuples<[string]>(`FROM glob(${literal(pattern)})`)).flat()
}

/** The link by which a path leaves the folder. Null if it stays inside. */
async function outwardLink(root: string, file: string): Promise<string | null> {
  const leaves = async (target: string): Promise<boolean> =>
    !isInside(root, await realpath(target).catch(() => root))
  const isPlain = (await realpath(path.dirname(file)).catch(() => null)) === path.dirname(file)
  if (isPlain && !(await leaves(file))) return null
  // A path that goes out and comes back in would still show the names that it passed.
  const steps = file.slice(root.length + 1).split(/[\\/]/)
  for (let count = 1; count <= steps.length; count++) {
    const link = steps.slice(0, count).join('/')
    if (await leaves(`${root}/${link}`)) return link
  }
  return null
}
