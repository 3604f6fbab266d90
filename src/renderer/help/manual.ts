// The manual is the project's own pages, bundled with the window. Paths here start at the project's root.

const ROOT = '../../../'

function byPath(modules: Record<string, string>): Map<string, string> {
  return new Map(Object.entries(modules).map(([file, content]) => [file.slice(ROOT.length), content]))
}

const texts = byPath(
  import.meta.glob(['../../../README.md', '../../../docs/*.md'], {
    query: '?raw',
    import: 'default',
    eager: true,
  }),
)

export const pictures = byPath(
  import.meta.glob('../../../docs/images/**/*.{png,svg,webp}', {
    query: '?url',
    import: 'default',
    eager: true,
  }),
)

export interface ManualPage {
  path: string
  title: string
  text: string
}

/** A page, and a heading in it. */
export interface ManualPlace {
  path: string
  anchor?: string
}

export const FIRST_PAGE = 'README.md'

/** The README lists every page in reading order. */
const position = (path: string): number => (texts.get(FIRST_PAGE) ?? '').lastIndexOf(`(${path})`)

export const pages: ManualPage[] = [...texts]
  .map(([path, text]) => ({ path, text, title: /^# (.*)/m.exec(text)?.[1]?.replaceAll('`', '') ?? path }))
  .sort((a, b) => position(a.path) - position(b.path))

/** Where a link in the page `from` leads. Null for an address outside the project. */
export function resolveLink(href: string, from: string): ManualPlace | null {
  const base = 'https://manual.invalid'
  const { origin, pathname, hash } = new URL(href, `${base}/${from}`)
  return origin === base ? { path: pathname.slice(1), anchor: decodeURIComponent(hash.slice(1)) } : null
}

/** As GitHub names a heading, which is what the pages' links rely on. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-')
}
