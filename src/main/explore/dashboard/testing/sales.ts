import type { RequestInput } from '@shared/contract'
import { Random } from '../../../lakehouse/demo/random'
import { openLakehouse } from '../../../testing/lakehouse'

export interface Sale {
  /** Epoch milliseconds. */
  at: number
  region: string | null
  product: string
  customer: number
  /** In whole cents, so that a test can add them up exactly. */
  cents: number | null
}

export const REGIONS = ['East', "O'North", 'West', null]
export const PRODUCTS = ['kettle', 'lamp', 'rug']

/** Generated sales from 1 January to 12 April 2024, which spans the clocks going forward in March. */
export function generatedSales(count: number): Sale[] {
  const random = new Random(16)
  const below = (limit: number) => Math.floor(random.between(0, limit))
  return Array.from({ length: count }, () => ({
    at: Date.UTC(2024, 0, 1) + below(103 * 86_400) * 1000,
    region: REGIONS[below(4)]!,
    product: PRODUCTS[below(3)]!,
    customer: below(12),
    cents: below(10) === 0 ? null : below(20_000) - 1000,
  }))
}

/** A folder whose table `sales` holds these, with the amount both as a decimal and as a double. */
export async function salesLakehouse(sales: Sale[], files: Record<string, string> = {}) {
  const lines = sales.map(({ at, region, product, customer, cents }) => {
    const amount = cents === null ? '' : (cents / 100).toFixed(2)
    return [new Date(at).toISOString(), region ?? '', product, customer, amount, amount].join(',')
  })
  const lake = await openLakehouse({
    'Files/raw/sales/a.csv': ['at,region,product,customer,amount,weight', ...lines].join('\n'),
    'pipelines/shop/pipeline.yaml': `format: 1
sources:
  sales:
    files: Files/raw/sales/*
    columns:
      at: { type: timestamp }
      region: { type: string }
      product: { type: string }
      customer: { type: int }
      amount: { type: 'decimal(10,2)' }
      weight: { type: double }
`,
    ...files,
  })
  await lake.run()
  const tile = (query: RequestInput<'tiles.data'>) => lake.call('tiles.data', query)
  return { lake, tile }
}

/** From the first day to just after the last, as a dashboard's wall clock has it. */
export function days(first: string, last: string) {
  return { start: Date.parse(first), end: Date.parse(last) + 86_400_000 }
}

export function total(sales: Sale[]) {
  return sales.reduce((sum, { cents }) => sum + (cents ?? 0), 0) / 100
}
