import { mkdirSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, type Page } from '@playwright/test'
import { root } from './lakehouses'

/** Set by `npm run pictures`. */
const isTakingPictures = Boolean(process.env.TARN_PICTURES)

/** Saves the window for the manual, and in both themes under test-results/pictures for a person to look over. */
export async function picture(page: Page, name: string, { inManual = true } = {}) {
  if (!isTakingPictures) return
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0)
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme })
    await page.screenshot({
      path: path.join(root, `test-results/pictures/${name}-${colorScheme}.png`),
      animations: 'disabled',
    })
  }
  if (!inManual) return
  // A passing message would hide part of the subject.
  const toasts = page.getByRole('region', { name: /Notifications/, includeHidden: true })
  await toasts.evaluate((region) => (region.style.opacity = '0'))
  // Playwright itself writes no WebP, which is a quarter of the size.
  const session = await page.context().newCDPSession(page)
  const { data } = await session.send('Page.captureScreenshot', { format: 'webp', quality: 80 })
  writeFileSync(path.join(root, `docs/images/${name}.webp`), Buffer.from(data, 'base64'))
  await toasts.evaluate((region) => region.style.removeProperty('opacity'))
}

/** Gives the manual's reader the files that its pictures show. */
export function keepForTheTour(files: Record<string, string | Uint8Array>) {
  if (!isTakingPictures) return
  const folder = path.join(root, 'docs/tour-files')
  mkdirSync(folder, { recursive: true })
  for (const [name, content] of Object.entries(files)) writeFileSync(path.join(folder, name), content)
}
