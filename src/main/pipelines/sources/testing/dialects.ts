import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import iconv from 'iconv-lite'

export interface Trade {
  name: string
  cents: number | null
  seconds: number
}

const two = (number: number) => String(number).padStart(2, '0')
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ')

function amount(cents: number, decimal: string, thousands = '') {
  const whole = String(Math.trunc(Math.abs(cents) / 100)).replace(/\B(?=(\d{3})+$)/g, thousands)
  return `${cents < 0 ? '-' : ''}${whole}${decimal}${two(Math.abs(cents) % 100)}`
}

const numberStyles = {
  plain: (cents: number) => amount(cents, '.'),
  english: (cents: number) => amount(cents, '.', ','),
  german: (cents: number) => amount(cents, ',', '.'),
  french: (cents: number) => `${amount(cents, ',', '\u00a0')} €`,
  accounts: (cents: number) => (cents < 0 ? `($${amount(-cents, '.', ',')})` : `$${amount(cents, '.', ',')}`),
  exponent: (cents: number) => `${cents}e-2`,
}

function partsOf(time: Date) {
  const rest = `${two(time.getUTCMinutes())}:${two(time.getUTCSeconds())}`
  const hour = time.getUTCHours()
  return {
    year: time.getUTCFullYear(),
    month: time.getUTCMonth() + 1,
    day: time.getUTCDate(),
    clock: `${two(hour)}:${rest}`,
    halfDay: `${hour % 12 || 12}:${rest} ${hour < 12 ? 'AM' : 'PM'}`,
  }
}

const styled = (write: (parts: ReturnType<typeof partsOf>) => string) => (time: Date) => write(partsOf(time))

const timeStyles = {
  iso: (time: Date) => time.toISOString(),
  offset: (time: Date) => new Date(+time + 330 * 60_000).toISOString().replace('.000Z', '+05:30'),
  seconds: (time: Date) => String(+time / 1000),
  nanoseconds: (time: Date) => `${+time}000000`,
  dots: styled(({ year, month, day, clock }) => `${two(day)}.${two(month)}.${year} ${clock}`),
  american: styled(({ year, month, day, halfDay }) => `${month}/${day}/${year} ${halfDay}`),
  named: styled(({ year, month, day, clock }) => `${MONTHS[month - 1]} ${day}, ${year} ${clock}`),
}

const TITLES = ['Trades', 'Trades, by day, 2024', '# made; by hand', '', 'Account: 12 "main"']
const HEADERS = { plain: (name: string) => name, upper: (name: string) => ` ${name.toUpperCase()} ` }

const keyOf = <Styles extends object>(styles: Styles) =>
  fc.constantFrom(...(Object.keys(styles) as (keyof Styles)[]))

const trade = fc.record({
  name: fc
    .array(fc.constantFrom('Café', 'NA', '007', 'ü', ',', ';', '|', '\t', '"', '\n', ' ', '#', "'"), {
      maxLength: 4,
    })
    .map((pieces) => `x${pieces.join('')}x`),
  cents: fc.option(fc.integer({ min: -1e9, max: 1e9 })),
  seconds: fc.integer({ min: 1e9, max: 1.9e9 }),
})

/** The 31st of a month settles the order of day and month, which the reader would otherwise ask for. */
const SETTLING: Trade = { name: 'last', cents: 150, seconds: Date.UTC(2024, 0, 31) / 1000 }

export const tables = fc.array(trade, { minLength: 1, maxLength: 8 }).map((rows) => [...rows, SETTLING])

export const dialects = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  sepLine: fc.boolean(),
  quoteAll: fc.boolean(),
  encoding: fc.constantFrom(
    'utf8',
    'utf8',
    'utf8 marked',
    'utf16le marked',
    'utf16be marked',
    'windows-1252',
  ),
  ending: fc.constantFrom('\n', '\r\n', '\r'),
  endsLastLine: fc.boolean(),
  gzip: fc.boolean(),
  titles: fc.subarray(TITLES),
  header: fc.option(keyOf(HEADERS)),
  order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
  trailing: fc.boolean(),
  emptyRow: fc.boolean(),
  missing: fc.constantFrom('', 'NA', 'NULL'),
  numbers: keyOf(numberStyles),
  times: keyOf(timeStyles),
  /** Many copies make the file large enough for DuckDB's own reader. */
  copies: fc.constantFrom(1, 1, 700),
})

export type Dialect = typeof dialects extends fc.Arbitrary<infer Value> ? Value : never

/** Writes a table as some program might. It shares no code with the reader. */
export function writeTable(rows: readonly Trade[], dialect: Dialect): Buffer {
  const { delimiter, ending, header } = dialect
  const quoted = (cell: string) =>
    dialect.quoteAll || cell.includes(delimiter) || /["\n]/.test(cell)
      ? `"${cell.replaceAll('"', '""')}"`
      : cell
  const line = (cells: string[]) =>
    (header ? dialect.order : [0, 1, 2]).map((index) => quoted(cells[index]!)).join(delimiter) +
    (dialect.trailing ? delimiter : '')
  const body = rows.map(({ name, cents, seconds }) =>
    line([
      name,
      cents === null ? dialect.missing : numberStyles[dialect.numbers](cents),
      timeStyles[dialect.times](new Date(seconds * 1000)),
    ]),
  )
  if (dialect.emptyRow) body.splice(1, 0, line(['', '', '']))
  const lines = [
    ...(dialect.sepLine ? [`sep=${delimiter}`] : []),
    ...dialect.titles,
    ...(header ? [line(['name', 'amount', 'time'].map(HEADERS[header]))] : []),
    ...Array.from({ length: dialect.copies }, () => body).flat(),
  ]
  const [encoding = '', marked] = dialect.encoding.split(' ')
  const text = lines.join(ending) + (dialect.endsLastLine ? ending : '')
  const bytes = iconv.encode(text, encoding, { addBOM: Boolean(marked) })
  return dialect.gzip ? gzipSync(bytes) : bytes
}
