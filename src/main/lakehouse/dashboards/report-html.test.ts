import { createHash } from 'node:crypto'
import { DomUtils, parseDocument } from 'htmlparser2'
import { expect, it } from 'vitest'
import { openLakehouse } from '../../testing/lakehouse'
import { readReport } from './read-report'
import { reportHtml } from './report-html'

const { signal } = new AbortController()
const MARKUP = '</script><img src=x>&amp;<!--'

it("holds the figures as tables and as JSON, keeps users' text as text, and says what is stale or failed", async () => {
  const lake = await openLakehouse({
    'Files/raw/a.csv': `shop,amount\n${MARKUP},1.5\nB,2\nB,4\nC,100\n`,
    'pipelines/p/pipeline.yaml':
      'format: 1\nsources:\n  sales:\n    files: Files/raw/*\n    columns: {shop: {type: string}, amount: {type: double}}\n',
    'dashboards/d.yaml': JSON.stringify({
      format: 1,
      title: MARKUP,
      filters: [{ column: 'shop', values: [MARKUP, 'B'] }],
      tiles: [
        {
          pivot: {
            title: MARKUP,
            table: 'sales',
            rows: 'shop',
            values: { column: 'amount', aggregate: 'avg' },
          },
        },
        { chart: { title: 'Bars', type: 'bar', table: 'sales', x: 'shop', y: 'amount' } },
        { kpi: { title: 'Gone', table: 'sales', column: 'tax' } },
      ],
    }),
  })
  await lake.run()
  lake.write({ 'Files/raw/b.csv': 'shop,amount\nB,9\n' })
  const report = await readReport(lake.workspace, { name: 'd' }, signal)
  const page = parseDocument(reportHtml(report, { script: 'draw("</script>")', style: '' }))
  const all = (tag: string) => DomUtils.getElementsByTagName(tag, page)
  const texts = (tag: string) => all(tag).map((element) => DomUtils.textContent(element))

  expect(all('img')).toEqual([])
  expect([...texts('title'), ...texts('h1'), ...texts('summary')]).toEqual([
    MARKUP,
    MARKUP,
    MARKUP,
    'Bars',
    'Gone',
  ])
  expect(texts('td')).toEqual([MARKUP, '1.5', 'B', '3.0', 'Total', '2.5', MARKUP, '1.5', 'B', '6.0'])
  expect(texts('p')).toEqual([
    `shop: ${MARKUP}, B · Times are in UTC`,
    expect.stringMatching(/^Stale: sales is out of date/),
    expect.stringMatching(/^Stale/),
    'sales has no column "tax".',
  ])
  const [figures, script] = texts('script')
  expect(JSON.parse(figures!)).toEqual(report)
  const hash = createHash('sha256').update(script!).digest('base64')
  expect(all('meta')[1]!.attribs.content).toContain(`default-src 'none'; script-src 'sha256-${hash}'`)

  await expect(readReport(lake.workspace, { name: 'other' }, signal)).rejects.toThrow(
    'There is no dashboard named other.',
  )
})
