import { expect, it } from 'vitest'
import { openDatabase } from '../testing/fixtures'
import { bindParameters, withoutTerminator } from './sql-text'

it.each([
  "SELECT /* a /* b */ it's $unknown; */ $limit + 1 /* isn't */;",
  'SELECT /*/* $unknown */*/ $limit /***/ + /* 2 * 3 / 4 */ 1',
  "SELECT $limit + length('/*') - 1 -- /* $unknown",
])('binds parameters outside comments only, in %s', async (sql) => {
  const bound = bindParameters(withoutTerminator(sql), (name) => {
    expect(name).toBe('limit')
    return 6
  })
  const database = await openDatabase()
  const value = await database.withConnection({}, (connection) => connection.value(`FROM (${bound}\n)`))
  expect(Number(value)).toBe(7)
})
