import { expect, test } from './support/test'

test('more tabs than the browser has connections all load, and all hear events', async ({
  launch,
  temporaryFolder,
}) => {
  const { page } = await launch()
  await expect(page.getByRole('button', { name: /open folder/i })).toBeVisible()
  expect(page.url()).not.toContain('token')
  let last = page
  for (let tabs = 1; tabs < 7; tabs++) {
    last = await page.context().newPage()
    await last.goto(page.url())
  }
  await expect(last.getByRole('button', { name: /open folder/i })).toBeVisible()

  const token = await page.evaluate(() => localStorage.getItem('token'))
  await page.request.post(new URL('/api/request', page.url()).href, {
    headers: { Authorization: `Bearer ${token}` },
    data: { name: 'folder.open', input: { path: temporaryFolder() } },
  })
  await expect(last.getByText('Overview').first()).toBeVisible()
})

test('a page without the token says where to get it', async ({ launch }) => {
  const { page } = await launch()
  await page.evaluate(() => localStorage.clear())
  await page.reload()
  await expect(page.getByText('Open the whole address that tarn serve printed.')).toBeVisible()
})
