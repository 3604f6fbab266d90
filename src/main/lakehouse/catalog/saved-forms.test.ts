import path from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { DeltaStore } from '../../delta/delta-store'
import { statFiles } from '../../ingest/files/raw-file'
import { openDatabase, temporaryFolder, writeFiles } from '../../testing/fixtures'
import { workbook } from '../../testing/workbook'
import { columnPeek } from './column-peek'
import { discover } from './discover'
import { readFiles } from './read-files'

it('lists and reads workbooks, gzip files and wrapped JSON, in a folder with an awkward name', async () => {
  const root = path.join(temporaryFolder(), "Zoë's [旧] lake {1}")
  const csv = 'a,b\n1,2\n3,4\n'
  const book = workbook({
    Data: [
      ['a', 'b'],
      [1, 2],
      [3, 4],
    ],
  })
  writeFiles(root, {
    'backup.tar.gz': gzipSync('x'),
    'bare.gz': gzipSync(csv),
    'book.xlsx': book,
    '~$book.xlsx': book,
    'packed.csv.gz': gzipSync(csv),
    'wrapped.json': '{"rows": [{"a": 1, "b": 2}, {"a": 3, "b": 4}]}',
  })
  const database = await openDatabase(root)
  const { entries } = await discover(database.root, new DeltaStore(database), columnPeek(database))
  expect([...entries.keys()]).toEqual(['bare', 'book', 'packed', 'wrapped'])
  for (const entry of entries.values()) {
    const { sql } = await readFiles(database, entry, await statFiles(database.root, entry.files))
    const rows = await database.withConnection({}, (connection) =>
      connection.tuples(`SELECT COLUMNS(*)::INTEGER FROM (${sql})`),
    )
    expect(rows).toEqual([
      [1, 2],
      [3, 4],
    ])
  }
})
