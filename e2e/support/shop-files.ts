// A generated shop: its true records, and the untidy files that its programs would export of them.

const CUSTOMERS = [
  ['C01', 'Café Nord', 'North'],
  ['C02', 'Harbour Deli', 'North'],
  ['C03', 'Bäckerei Süd', 'South'],
  ['C04', 'Olive Bistro', 'South'],
  ['C05', 'Sunrise Hotel', 'East'],
  ['C06', 'Station Kiosk', 'East'],
  ['C07', 'Cliff Canteen', 'West'],
  ['C08', 'Market Hall', 'Centre'],
  ['C09', 'Old Town Books', 'Centre'],
  ['C10', 'Pier Crêperie', 'North'],
  ['C11', 'Ferry Bar', 'North'],
  ['C12', 'Garden Rooms', 'South'],
] as const

const PRODUCTS = [
  ['ESP-1', 'Espresso beans', 'Coffee', 2190],
  ['FIL-2', 'Filter beans', 'Coffee', 1640],
  ['DEC-3', 'Decaf beans', 'Coffee', 1775],
  ['GRE-4', 'Green tea', 'Tea', 925],
  ['ASS-5', 'Assam tea', 'Tea', 860],
  ['CUP-6', 'Paper cups', 'Supplies', 1215],
] as const

export interface Order {
  id: number
  /** ISO 8601. */
  day: string
  customer: (typeof CUSTOMERS)[number]
  product: (typeof PRODUCTS)[number]
  cents: number
}

let seed = 7
const random = (below: number) => (seed = (seed * 48271) % 2147483647) % below

/** Twenty a day, from January to April 2025, growing in size. */
const ORDERS = Array.from({ length: 2400 }, (_, index): Order => {
  const product = PRODUCTS[random(PRODUCTS.length)]!
  return {
    id: 1001 + index,
    day: new Date(Date.UTC(2025, 0, 1 + Math.floor(index / 20))).toISOString().slice(0, 10),
    customer: CUSTOMERS[random(CUSTOMERS.length)]!,
    product,
    cents: product[3] * (4 + random(6) + Math.floor(index / 300)),
  }
})

export const FIRST_QUARTER = ORDERS.filter(({ day }) => day < '2025-04')
export const APRIL = ORDERS.filter(({ day }) => day >= '2025-04')
export const EXPORTED_TWICE = FIRST_QUARTER.filter(({ id }) => id % 200 === 0)

function tillLine({ id, day, customer, product, cents }: Order) {
  const amount = (cents / 100).toFixed(2).replace('.', ',')
  return [
    id,
    day.split('-').reverse().join('.'),
    customer[0],
    product[0],
    amount,
    id % 7 ? '' : 'call first',
  ].join(';')
}

/** By file name. April's has commas, points, ISO dates and its columns in another order. */
export const SHOP_FILES = {
  'orders-2025-q1.csv': [
    'Till export, first quarter',
    '',
    'Order ID;Date;Customer ID;SKU;Amount;Note',
    ...FIRST_QUARTER.flatMap((order) => (EXPORTED_TWICE.includes(order) ? [order, order] : order)).map(
      tillLine,
    ),
    '9999;31.03.2025;C01;ESP-1;21,90;torn;line',
    '',
  ].join('\r\n'),
  'customers.csv': Buffer.from(
    [
      'customerid,Customer,Region',
      ...CUSTOMERS.map(([id, name, region], index) =>
        [id, name, [region, region.toUpperCase(), region.toLowerCase()][index % 3]].join(','),
      ),
      '',
    ].join('\n'),
    'latin1',
  ),
  'products.json': `${JSON.stringify(
    {
      products: PRODUCTS.map(([code, Product, Category]) => ({
        code: code.toLowerCase(),
        Product,
        Category,
      })),
    },
    null,
    2,
  )}\n`,
  'orders-2025-04.csv': [
    'Date,Order ID,SKU,Customer ID,Amount,Note',
    ...APRIL.map(({ id, day, customer, product, cents }) =>
      [day, id, product[0], customer[0], (cents / 100).toFixed(2), ''].join(','),
    ),
    '',
  ].join('\n'),
}
