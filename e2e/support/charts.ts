import { expect, type Locator, type Page } from '@playwright/test'

export const chart = (page: Page, title: string) => page.getByRole('figure', { name: title, exact: true })

const plot = (figure: Locator) => figure.getByRole('application')

/** Chooses an option of the picker, which is named for its column, or of `Grain`. */
export async function choose(figure: Locator, control: string, label: string) {
  await figure.getByRole('combobox', { name: control }).selectOption({ label })
}

/** The plotted points, read from the chart's table view: the x label, then each value as exact text. */
export async function chartValues(figure: Locator) {
  await figure.getByRole('button', { name: 'Show as table' }).click()
  await expect(figure).toHaveAttribute('aria-busy', 'false')
  const values = await figure
    .locator('table')
    .evaluate(({ tBodies }: HTMLTableElement) =>
      [...tBodies[0]!.rows].map((row) => [...row.cells].map((cell) => cell.textContent)),
    )
  await figure.getByRole('button', { name: 'Show as chart' }).click()
  return values
}

/** Moves the mouse to a share of the plot's width, from 0 to 1. */
export async function pointAt(figure: Locator, share: number) {
  await expect(figure).toHaveAttribute('aria-busy', 'false')
  await plot(figure).scrollIntoViewIfNeeded()
  const area = await plot(figure)
    .locator('.recharts-cartesian-grid')
    .evaluate((lines: SVGGElement) => {
      const [box, svg] = [lines.getBBox(), lines.ownerSVGElement!.getBoundingClientRect()]
      return { left: svg.x + box.x + 1, width: box.width - 2, middle: svg.y + box.y + box.height / 2 }
    })
  await figure.page().mouse.move(area.left + share * area.width, area.middle, { steps: 2 })
}

/** Drags between two shares of the plot's width. */
export async function dragToZoom(figure: Locator, from: number, to: number) {
  await pointAt(figure, from)
  await figure.page().mouse.down()
  await pointAt(figure, to)
  await figure.page().mouse.up()
}
