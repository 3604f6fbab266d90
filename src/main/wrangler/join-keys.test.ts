import { expect, it } from 'vitest'
import { openLakehouse } from '../testing/lakehouse'

it('suggests keys by name and by value, and counts the rows that they match', async () => {
  const lake = await openLakehouse({
    'orders.csv': 'id,Customer_ID,sku,city\n1,7,AB,Rome\n2,7,AB,Rome\n3,8,CD,Oslo\n4,9,EF,Oslo\n5,,EF,Oslo\n',
    'customers.csv': 'id,name\n1,x\n7,y\n8,z\n',
    'accounts.csv': 'CUSTOMERID,plan\n7,a\n7,b\n8,c\n',
    'products.csv': 'code,label\nab,p\ncd,q\nef,r\n',
    'weather.csv': 'degrees,sky\n1,clear\n2,dull\n',
  })
  const orders = { from: 'orders', steps: [] }
  const keyFor = (table: string) => lake.call('wrangler.joinKey', { ...orders, table })
  const byAccount = { left: 'Customer_ID', right: 'CUSTOMERID' }
  const bySku = { left: 'sku', right: 'code', ignore_case: true }
  expect(await keyFor('customers')).toEqual({ left: 'Customer_ID', right: 'id' })
  expect(await keyFor('accounts')).toEqual(byAccount)
  expect(await keyFor('products')).toEqual(bySku)
  expect(await keyFor('weather')).toBeNull()

  expect(
    await lake.call('wrangler.joinMatches', { ...orders, table: 'accounts', keys: [byAccount] }),
  ).toEqual({
    rows: 5,
    matched: 3,
    repeated: 2,
    unmatched: ['9'],
  })
  const join = { op: 'join' as const, table: 'products', kind: 'inner' as const, keys: [bySku], columns: [] }
  expect(await lake.call('wrangler.preview', { ...orders, step: join })).toMatchObject({ rowsAfter: 5 })
})
