import path from 'node:path'
import { copyInto } from '../data/cache'
import { NOTATIONS, ORDERS, ordersCsv } from '../data/orders-csv'
import { scaled, type Settings } from '../harness/case'
import type { Target } from '../harness/report'
import { answerOpenDialog, withApp } from '../window/app'
import { timeStep } from '../window/timing'

const CELL = '[role=grid][aria-busy=false] [role=rowheader]'

/** From a click on a large CSV file in the sidebar to its first rows, in a newly started app. */
export async function firstRows({ folder, scale }: Settings): Promise<Target[]> {
  const targets: Target[] = []
  for (const notation of NOTATIONS) {
    const root = path.join(folder, notation)
    await copyInto(root, [await ordersCsv(notation, scaled(ORDERS, scale))])
    const value = await withApp(path.join(folder, `settings-${notation}`), async (app) => {
      const { page } = app
      await answerOpenDialog(app, root)
      await page.getByRole('main').getByRole('button', { name: 'Open folder' }).click()
      const link = page
        .getByRole('navigation', { name: 'Sidebar' })
        .getByRole('link', { name: new RegExp(`^${notation}`) })
      const time = await timeStep(link, { action: 'click', shows: CELL })
      await page.getByRole('gridcell', { name: '2022-01-01 00:00:07' }).waitFor()
      return time
    })
    targets.push({ measure: `first-rows: a ${notation} CSV file, ms`, value, bound: 'at most', limit: 1000 })
  }
  return targets
}
