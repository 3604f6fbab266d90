import { expect, test } from './support/test'

test('the manual opens with no folder and no network, with its pictures, links and search', async ({
  launch,
}) => {
  const { page, electron } = await launch()
  const read = page.getByRole('button', { name: 'Read the manual' })
  await expect(read).toBeVisible()
  if (electron)
    await electron.evaluate(
      ({ Menu }) => void Menu.getApplicationMenu()!.getMenuItemById('show-manual')!.click(),
    )
  else await read.click()
  const manual = page.getByRole('dialog', { name: 'Manual' })
  const article = manual.getByRole('article')
  await expect(article.getByRole('img').first()).toHaveJSProperty('complete', true)
  await expect(article.getByRole('img').first()).not.toHaveJSProperty('naturalWidth', 0)

  await manual.getByLabel('Search the manual').fill('stored formats')
  await page.keyboard.press('Enter')
  await article.getByRole('link', { name: 'past queries' }).click()
  await expect(article.getByRole('heading', { name: 'Results' })).toBeInViewport()
  await manual.getByRole('button', { name: 'Previous page' }).click()
  await expect(article.getByRole('heading', { level: 1 })).toHaveText('Stored formats')
})
