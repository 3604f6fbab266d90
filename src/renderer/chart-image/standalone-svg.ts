const SVG = 'http://www.w3.org/2000/svg'
const PADDING = 20
const TITLE_HEIGHT = 32
const LINE_HEIGHT = 20
const SWATCH = 12
const MAX_LABEL = 60
const SHOWN_IN_LEGEND = '[aria-label=Legend] > li:not(:has([aria-pressed=false]))'

export interface Picture {
  svg: string
  width: number
  height: number
}

type Attributes = Record<string, string | number>

function element(name: string, attributes: Attributes, ...children: (Node | string)[]): SVGElement {
  const created = document.createElementNS(SVG, name)
  for (const [key, value] of Object.entries(attributes)) created.setAttribute(key, String(value))
  created.append(...children)
  return created
}

/** The plot in a chart's card as it is on view, with its title, legend and caption, needing no style sheet. */
export function standaloneSvg(card: HTMLElement, title: string): Picture {
  const plot = card.querySelector('svg[role=application]:not([aria-busy=true])')
  if (!plot) throw new Error('The chart is not drawn yet.')
  const theme = getComputedStyle(card)
  const context = document.createElement('canvas').getContext('2d')
  function textWidth(text: string, font: string): number {
    if (context) context.font = `${font} ${theme.fontFamily}`
    return context?.measureText(text).width ?? 0
  }
  // A picture travels without its window, so it too says that it is filtered or stale.
  const notes = [...card.querySelectorAll('p[role=status], [role=note]')].flatMap(
    (note) => note.textContent || [],
  )
  const widths = [
    plot.clientWidth,
    textWidth(title, '600 15px'),
    ...notes.map((note) => textWidth(note, '11px')),
  ]
  const width = Math.ceil(Math.max(...widths)) + 2 * PADDING

  let [x, y] = [PADDING, PADDING + TITLE_HEIGHT + plot.clientHeight + 10]
  const entries = [...card.querySelectorAll(SHOWN_IN_LEGEND)].map((item) => {
    const shown = item.querySelector('[data-swatch]')
    const indent = shown ? SWATCH + 6 : 0
    const label =
      item.textContent.length > MAX_LABEL
        ? `${[...item.textContent].slice(0, MAX_LABEL).join('')}…`
        : item.textContent
    const length = indent + textWidth(label, '12px')
    if (x > PADDING && x + length > width - PADDING) [x, y] = [PADDING, y + LINE_HEIGHT]
    const transform = `translate(${x} ${y})`
    x += length + 16
    return element('g', { transform }, swatch(shown), element('text', { x: indent, y: 10 }, label))
  })
  const captions = notes.map((note) => {
    y += LINE_HEIGHT
    return element('text', { x: PADDING, y: y + 10, fill: 'var(--muted)', 'font-size': 11 }, note)
  })
  const height = y + SWATCH + PADDING

  const picture = element(
    'svg',
    {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      'font-family': theme.fontFamily,
      'font-size': 12,
      fill: theme.color,
    },
    element('title', {}, title),
    element('rect', { width, height, fill: theme.backgroundColor }),
    element('text', { x: PADDING, y: PADDING + 14, 'font-size': 15, 'font-weight': 600 }, title),
    element('g', { transform: `translate(${PADDING} ${PADDING + TITLE_HEIGHT})` }, ...copyOfContent(plot)),
    ...entries,
    ...captions,
  )
  for (const hovered of picture.querySelectorAll('.recharts-tooltip-cursor, .recharts-active-dot'))
    hovered.remove()
  for (const { attributes } of picture.querySelectorAll('*')) {
    for (const attribute of attributes) {
      attribute.value = attribute.value.replace(/var\((--[\w-]+)\)/g, (_, name: string) =>
        theme.getPropertyValue(name),
      )
    }
  }
  // XML has no way to hold a control character, which a label may have.
  const svg = new XMLSerializer().serializeToString(picture).replace(/\p{Cc}/gu, ' ')
  return { svg, width, height }
}

function copyOfContent(parent: Element): Node[] {
  return [...parent.children].map((child) => child.cloneNode(true))
}

/** A marker is SVG already. The other swatches are coloured boxes. */
function swatch(shown: Element | null): SVGElement {
  if (!(shown instanceof HTMLElement)) return element('g', {}, ...(shown ? copyOfContent(shown) : []))
  const { offsetWidth: width, offsetHeight: height } = shown
  const { backgroundColor: fill, opacity, borderRadius } = getComputedStyle(shown)
  const rx = Math.min(parseFloat(borderRadius), height / 2)
  return element('rect', {
    x: (SWATCH - width) / 2,
    y: (SWATCH - height) / 2,
    width,
    height,
    rx,
    fill,
    opacity,
  })
}
