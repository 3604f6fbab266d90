import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { temporaryFolder } from '../../../src/main/testing/fixtures'
import { createWorkspace, TestLakehouse } from '../../../src/main/testing/lakehouse'
import { FOLDER_PLACEHOLDER } from './write-lakehouse'

export const OPEN_ACCOUNTS = 'SELECT id, balance FROM accounts ORDER BY id'

const PIPELINE = `format: 1
vacuum: { retain: 30d }
sources:
  events:
    files: Files/events
    keep_missing: true
    missing: ['-200']
    columns:
      id: { type: int }
      seq: { type: int }
      op: { type: string }
      balance: { type: int }
tables:
  accounts:
    layer: silver
    from: events
    changes: { keys: [id], order_by: seq, delete_when: "op = 'D'" }
    expectations:
      - { name: one_each, unique: [id] }
`

export const events = (...rows: string[]) => `id,seq,op,balance\n${rows.join('\n')}\n`

/** A second lakehouse, of the formats that came with 0.2.0: kept rows, a dashboard, a query and the window's state. */
export async function writeArchive(target: string) {
  const [root, dataFolder] = [temporaryFolder(), temporaryFolder()]
  const lake = new TestLakehouse(root, await createWorkspace(dataFolder))
  lake.write({
    'pipelines/bank/pipeline.yaml': PIPELINE,
    'Files/events/export.csv': events('1,1,I,10', '2,2,I,20', '3,3,I,-200'),
  })
  await lake.call('folder.open', { path: root })
  await lake.run()
  lake.remove('Files/events/export.csv')
  await lake.run()
  lake.write({ 'Files/events/export.csv': events('1,4,U,15', '4,5,I,40') })
  await lake.run()

  const kpi = { title: 'Balance', table: 'accounts', column: 'balance', aggregate: 'sum' } as const
  await lake.call('dashboards.create', { dashboard: { title: 'Bank', tiles: [{ kpi }] } })
  await lake.call('queries.save', { name: 'open', sql: OPEN_ACCOUNTS, replaces: null })
  await lake.call('remembered.update', { folder: root, parts: { sqlTabs: [{ id: 1, sql: OPEN_ACCOUNTS }] } })
  await lake.workspace.close()

  lake.remove('.tarn/lock.txt')
  cpSync(root, path.join(target, 'archive'), { recursive: true })
  const states = path.join(dataFolder, 'window-state')
  const state = readFileSync(path.join(states, readdirSync(states)[0]!), 'utf8')
  writeFileSync(
    path.join(target, 'data/window-state.json'),
    state.replaceAll(JSON.stringify(root), `"${FOLDER_PLACEHOLDER}"`),
  )
}
