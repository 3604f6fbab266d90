import { existsSync, readFileSync, statSync } from 'node:fs'
import path from 'node:path'
import ts from 'typescript'

// The published rules against circles pass over type imports, and parse every file that they follow.
// This one counts them, and only scans for imports.

const SHARED = path.resolve(import.meta.dirname, '../src/shared')

/** @type {Map<string, { changed: number, imports: string[] }>} */
const scanned = new Map()

/**
 * @param {string} from
 * @param {string} specifier
 * @returns {string | undefined} The project's file that an import means.
 */
function resolve(from, specifier) {
  if (!/^(\.|@shared\/)/.test(specifier)) return undefined
  const base = path.resolve(path.dirname(from), specifier.replace(/^@shared/, SHARED))
  return [`${base}.ts`, `${base}.tsx`, path.join(base, 'index.ts')].find((file) => existsSync(file))
}

/**
 * @param {string} file
 * @returns {string[]}
 */
function importsOf(file) {
  const changed = statSync(file).mtimeMs
  const known = scanned.get(file)
  if (known?.changed === changed) return known.imports
  const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'))
  const imports = importedFiles.flatMap(({ fileName }) => resolve(file, fileName) ?? [])
  scanned.set(file, { changed, imports })
  return imports
}

/**
 * @param {string} from
 * @param {string} goal
 * @param {Set<string>} seen
 * @returns {string[] | undefined} The files through which `from` imports `goal`.
 */
function chain(from, goal, seen) {
  if (from === goal) return [goal]
  if (seen.has(from)) return undefined
  seen.add(from)
  for (const next of importsOf(from)) {
    const rest = chain(next, goal, seen)
    if (rest) return [from, ...rest]
  }
  return undefined
}

/** @type {import('eslint').Rule.RuleModule} */
export const noCycles = {
  meta: { type: 'problem', schema: [], messages: { cycle: 'This import closes a circle: {{files}}.' } },
  create(context) {
    const seen = new Set()
    return {
      'ImportDeclaration, ExportAllDeclaration, ExportNamedDeclaration[source]'(node) {
        const target = resolve(context.filename, node.source.value)
        const files = target && chain(target, context.filename, seen)?.map((file) => path.basename(file))
        if (files) context.report({ node, messageId: 'cycle', data: { files: files.join(' > ') } })
      },
    }
  },
}
