import { existsSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { stepSchema } from '@shared/wrangler/step-schema'
import { scripts } from '../../package.json'
import { createProgram } from '../../src/main/cli/program'
import { checkout, pages, proseOf, readPage } from './testing/pages'

const { commands } = createProgram(new AbortController().signal)

function flagsOf(name: string) {
  const options = commands.find((command) => command.name() === name)?.options
  return options?.filter(({ hidden }) => !hidden).map(({ long }) => long!)
}

/** As GitHub makes them. */
function anchorsOf(page: string) {
  return [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )
}

describe.each(pages)('%s', (page) => {
  it('links to files and headings that exist', () => {
    const links = [...proseOf(page).matchAll(/\]\((?!https:)([^)]+)\)/g)].map(([, link]) => link!)
    const broken = links.filter((link) => {
      const [file, anchor] = link.split('#')
      const target = file ? path.join(path.dirname(page), file) : page
      return !existsSync(path.join(checkout, target)) || (anchor && !anchorsOf(target).includes(anchor))
    })
    expect(broken).toEqual([])
  })

  it('names only source files, npm scripts, commands and flags that exist', () => {
    const text = readPage(page)
    for (const [, file] of text.matchAll(/`((?:src|e2e|test|bench|resources|scripts)\/[\w./-]+)`/g)) {
      expect(existsSync(path.join(checkout, file!)), file).toBe(true)
    }
    for (const [, script] of text.matchAll(/npm run ([\w:-]+)/g))
      expect(Object.keys(scripts)).toContain(script)
    for (const [usage, name] of text.matchAll(/(?:^|`)tarn ([a-z]+)[^`\n]*/gm)) {
      expect(flagsOf(name!), usage).toEqual(expect.arrayContaining(usage.match(/(?<!\w)--[a-z-]+/g) ?? []))
    }
  })
})

it('lists every page in the README', () => {
  const table = readPage('README.md').split('## Documentation')[1]!
  expect(pages.slice(1).filter((page) => !table.includes(`](${page})`))).toEqual([])
})

it.each(commands.map((command) => command.name()))('describes tarn %s and its flags', (name) => {
  const page = readPage('docs/command-line.md')
  const row = page.split('\n').find((line) => new RegExp(`^\\| \`tarn \\[?${name}\\b`).test(line))
  const section = page.split('\n## ').find((text) => text.startsWith(`Options of \`tarn ${name}\``))
  expect(row).toBeDefined()
  expect(`${row} ${section}`.match(/--[a-z][a-z-]*/g) ?? []).toEqual(expect.arrayContaining(flagsOf(name)!))
})

it('describes every wrangler step', () => {
  const page = readPage('docs/wrangler-steps.md')
  const ops = stepSchema.options.flatMap(({ shape }) => [...shape.op.values])
  expect(ops.filter((op) => !page.includes(`\`${op}\``))).toEqual([])
})
