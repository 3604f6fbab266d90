import { describe, expect, it } from 'vitest'
import { type Step, stepSchema } from '@shared/wrangler/step-schema'
import { identifier } from '../../duckdb/quote'
import { openDatabase } from '../../testing/fixtures'
import { describeRecipe, firstFault } from '../describe-recipe'
import { previewStep } from '../preview-step'

const K = `the "key" $k`
const V = `it's --\n; é`
const N = null

/** The result of a step on rows of (K, V), as text, sorted unless the step sorts. Its preview must agree on the count. */
async function apply(rows: string, step: Step) {
  return (await openDatabase()).withConnection({}, async (connection) => {
    await connection.run(`
      CREATE TEMP TABLE "my table" AS FROM (VALUES ${rows}) AS t(${identifier(K)}, ${identifier(V)});
      CREATE TEMP TABLE other AS FROM (VALUES (1, 'one'), (3, 'three'), (NULL, 'none')) AS t(id, ${identifier(V)})`)
    const described = await describeRecipe(connection, { from: 'my table', steps: [stepSchema.parse(step)] })
    const fault = firstFault(described)
    if (fault) throw new Error(fault.problem.message)
    const { columns } = described.steps[0]!
    const found = await connection.tuples<(string | null)[]>(
      `SELECT CAST(COLUMNS(*) AS VARCHAR) FROM (${described.sql} ${step.op === 'sort' ? '' : 'ORDER BY ALL'})`,
    )
    const input = {
      sql: 'FROM "my table"',
      columns: described.input,
      key: '',
      rowCount: null,
      snapshot: null,
    }
    const preview = await previewStep(connection, input, step, columns)
    expect(preview.rowsAfter).toBe(found.length)
    expect(
      await connection.count(`FROM (${preview.select}) WHERE __tarn_mark IS DISTINCT FROM 'removed'`),
    ).toBe(found.length)
    return {
      names: columns.map(({ name }) => name),
      rows: found.map((row) => row.map(String).join('|')),
      found,
    }
  })
}

const numbers = '(1, 10), (1, 30), (2, NULL), (NULL, 5)'
const is = (condition: object) => [{ column: V, ...condition }] as never
const join = {
  op: 'join' as const,
  table: 'other',
  keys: [{ left: K, right: 'id' }],
  columns: [{ column: V, as: 'word' }],
}

describe('steps on rows and columns', () => {
  it.each<[Step, string]>([
    [{ op: 'filter', action: 'keep', conditions: is({ operator: 'greater_than', value: 9.5 }) }, '1|10 1|30'],
    [
      { op: 'filter', action: 'drop', conditions: is({ operator: 'equals', value: 10 }) },
      '1|30 2|null null|5',
    ],
    [
      { op: 'filter', action: 'keep', conditions: is({ operator: 'not_equals', value: 10 }) },
      '1|30 2|null null|5',
    ],
    [
      { op: 'filter', action: 'keep', conditions: is({ operator: 'between', value: 5, to: 10 }) },
      '1|10 null|5',
    ],
    [
      { op: 'filter', action: 'keep', conditions: is({ operator: 'not_contains', value: '0' }) },
      '2|null null|5',
    ],
    [{ op: 'filter', action: 'keep', conditions: is({ operator: 'ends_with', value: '.' }) }, ''],
    [
      {
        op: 'filter',
        action: 'keep',
        match: 'any',
        conditions: [
          { column: K, operator: 'missing' },
          { column: V, operator: 'one_of', values: [30] },
        ],
      },
      '1|30 null|5',
    ],
    [{ op: 'drop_missing', columns: [K, V] }, '1|10 1|30'],
    [{ op: 'drop_missing', columns: [K, V], match: 'all' }, '1|10 1|30 2|null null|5'],
    [{ op: 'drop_duplicates', columns: [K] }, '1|10 2|null null|5'],
    [{ op: 'drop_duplicates', columns: [K], keep: 'last', order_by: [K] }, '1|30 2|null null|5'],
    [{ op: 'sort', by: [{ column: V, descending: true }] }, '1|30 1|10 null|5 2|null'],
    [{ ...join, kind: 'left' }, '1|10|one 1|30|one 2|null|null null|5|null'],
    [{ ...join, kind: 'inner' }, '1|10|one 1|30|one'],
    [{ ...join, kind: 'full' }, '1|10|one 1|30|one 2|null|null 3|null|three null|5|null null|null|none'],
    [{ ...join, kind: 'semi' }, '1|10 1|30'],
    [{ ...join, kind: 'anti' }, '2|null null|5'],
    [{ op: 'union', table: 'my table' }, '1|10 1|10 1|30 1|30 2|null 2|null null|5 null|5'],
    [{ op: 'union', table: 'my table', distinct: true }, '1|10 1|30 2|null null|5'],
    [
      {
        op: 'group',
        by: [K],
        aggregates: (
          ['min', 'max', 'first', 'last', 'sum', 'mean', 'median', 'count', 'count_distinct'] as const
        ).map((name) => ({ function: name, column: V, order_by: [K], as: name })),
      },
      '1|10|30|10|30|40|20.0|20.0|2|2 2|null|null|null|null|null|null|null|0|0 null|5|5|5|5|5|5.0|5.0|1|1',
    ],
    [{ op: 'group', by: [], aggregates: [{ function: 'count', as: K }] }, '4'],
    [{ op: 'select_columns', columns: [V] }, '5 10 30 null'],
    [{ op: 'drop_columns', columns: [V] }, '1 1 2 null'],
    [{ op: 'rename_column', column: K, as: K.toUpperCase() }, '1|10 1|30 2|null null|5'],
    [{ op: 'clone_column', column: V, as: 'copy' }, '1|10|10 1|30|30 2|null|null null|5|5'],
    [{ op: 'reorder_columns', columns: [V, K] }, '5|null 10|1 30|1 null|2'],
    [
      { op: 'formula', expression: `${identifier(V)} * 2 -- twice`, as: V, replace: true },
      '1|20 1|60 2|null null|10',
    ],
    [
      { op: 'by_example', columns: [K], examples: [], expression: `${identifier(K)} || '$x'`, as: 'e' },
      '1|10|1$x 1|30|1$x 2|null|2$x null|5|null',
    ],
    [
      {
        op: 'conditional',
        cases: [{ conditions: is({ operator: 'at_least', value: 10 }), then: { column: K } }],
        otherwise: -1,
        as: 'c',
      },
      '1|10|1 1|30|1 2|null|-1 null|5|-1',
    ],
    [
      { op: 'rolling_window', column: V, function: 'sum', size: 2, order_by: [K], as: 'r' },
      '1|10|10 1|30|40 2|null|30 null|5|5',
    ],
    [{ op: 'one_hot', column: K, values: ['1', '7'] }, '1|10|1|0 1|30|1|0 2|null|0|0 null|5|0|0'],
    [{ op: 'pivot', by: [], names_from: K, values: ['1', '2'], function: 'sum', column: V }, '40|null'],
    [{ op: 'pivot', by: [], names_from: K, values: ['1', '2'], function: 'count' }, '2|1'],
    [
      { op: 'unpivot', columns: [K], names_to: 'n', values_to: 'v' },
      `5|${K}|null 10|${K}|1 30|${K}|1 null|${K}|2`,
    ],
    [{ op: 'custom_sql', sql: 'SELECT count(*) FROM previous, other; -- pairs' }, '12'],
    [{ op: 'custom_sql', sql: `WITH a AS (FROM previous) SELECT max('x\ny') FROM a` }, 'x\ny'],
    [{ op: 'fill_missing', column: V, with: 'value', value: 0 }, '1|10 1|30 2|0 null|5'],
    [{ op: 'fill_missing', column: V, with: 'mean' }, '1|10.0 1|30.0 2|15.0 null|5.0'],
    [{ op: 'fill_missing', column: V, with: 'median' }, '1|10.0 1|30.0 2|10.0 null|5.0'],
    [{ op: 'fill_missing', column: V, with: 'previous', order_by: [K] }, '1|10 1|30 2|30 null|5'],
    [{ op: 'fill_missing', column: V, with: 'next', order_by: [K] }, '1|10 1|30 2|5 null|5'],
    [{ op: 'replace', column: V, find: '10', with: null, match: 'whole' }, '1|30 1|null 2|null null|5'],
    [{ op: 'min_max_scale', column: V }, '1|0.2 1|1.0 2|null null|0.0'],
    [{ op: 'min_max_scale', column: K, min: -1 }, '-1.0|10 -1.0|30 1.0|null null|5'],
  ])('%j', async (step, expected) => {
    expect((await apply(numbers, step)).rows.join(' ')).toBe(expected)
  })

  it('takes two missing values for duplicates', async () => {
    expect((await apply('(1, NULL), (1, NULL), (1, 2)', { op: 'drop_duplicates' })).rows).toEqual([
      '1|2',
      '1|null',
    ])
  })

  it('holds 2 hourly rows in a window of 2 hours', async () => {
    const rows = [0, 1, 2, 5].map((hour) => `(TIMESTAMP '2024-01-01 0${hour}:00:00', ${10 ** hour})`).join()
    const { found } = await apply(rows, {
      op: 'rolling_window',
      column: V,
      function: 'sum',
      size: 2,
      unit: 'hours',
      order_by: [K],
      as: 'r',
    })
    expect(found.map((row) => row[2])).toEqual(['1', '11', '110', '100000'])
  })

  it('matches whole labels, and names apart those that differ by case', async () => {
    const { names, found } = await apply(`(1, 'a | A.'), (2, 'ab|A'), (3, NULL)`, {
      op: 'multi_label',
      column: V,
      delimiter: '|',
      values: ['a', 'A', 'A.'],
      prefix: 'is_',
    })
    expect(names.slice(2)).toEqual(['is_a', 'is_A_2', 'is_A.'])
    expect(found.map((row) => row.slice(2).join(''))).toEqual(['101', '010', '000'])
  })

  it('splits into as many columns as are named', async () => {
    const { rows } = await apply(`(1, 'a,,c'), (2, 'a'), (3, NULL)`, {
      op: 'split',
      column: V,
      delimiter: ',',
      into: ['x', 'y'],
    })
    expect(rows).toEqual(['1|a,,c|a|', '2|a|a|null', '3|null|null|null'])
  })
})

describe('steps on values', () => {
  const time = `TIMESTAMP '2023-12-31 02:59:07'`
  const to = (type: string, more = {}) => ({ op: 'change_type', to: type, on_error: 'missing', ...more })
  const part = (name: string) => ({ op: 'date_part', part: name, as: 'p' })

  it.each<[object, string, string | null]>([
    [to('integer'), `' 12.0 '`, '12'],
    [to('integer'), '1.5', N],
    [to('integer'), `'9007199254740993'`, '9007199254740993'],
    [to('float'), `'-1.5e3'`, '-1500.0'],
    [to('float'), `'1,5'`, N],
    [to('decimal'), `'1.500'`, '1.50'],
    [to('decimal'), `'1.505'`, N],
    [to('decimal'), `'-'`, N],
    [to('boolean'), `'Yes'`, 'true'],
    [to('boolean'), '2', N],
    [to('text'), '1.50', '1.50'],
    [to('timestamp'), `'2024-01-01T00:30:00+02:00'`, '2023-12-31 22:30:00'],
    [to('timestamp'), `'01-02-03'`, N],
    [to('timestamp', { format: '%d/%m/%Y %H:%M %z' }), `'01/02/2024 10:00 +0100'`, '2024-02-01 09:00:00'],
    [to('date', { format: '%d/%m/%Y' }), `'01/02/24'`, N],
    [to('date'), `'2024-02-29'`, '2024-02-29'],
    [to('date'), time, N],
    [{ op: 'change_type', to: 'integer' }, `' '`, N],
    [part('date'), time, '2023-12-31'],
    [part('minute'), time, '59'],
    [part('week'), time, '52'],
    [part('day_of_week'), time, '7'],
    [part('day_of_year'), time, '365'],
    [{ op: 'truncate_date', unit: 'hour' }, time, '2023-12-31 02:00:00'],
    [{ op: 'epoch_to_timestamp', unit: 'seconds' }, '86400.25', '1970-01-02 00:00:00.25'],
    [{ op: 'epoch_to_timestamp', unit: 'nanoseconds' }, '1700000000123456999', '2023-11-14 22:13:20.123456'],
    [{ op: 'replace', find: '.', with: "'" }, `'a.b.'`, "a'b'"],
    [{ op: 'replace', find: 'A.', with: '\\1', ignore_case: true }, `'a.ab'`, '\\1ab'],
    [{ op: 'replace', find: '(\\d+)', with: '<\\1>', match: 'regex' }, `'a12b3'`, 'a<12>b<3>'],
    [{ op: 'trim' }, `'\t à b\u00a0'`, 'à b'],
    [{ op: 'trim', side: 'end' }, `' a '`, ' a'],
    [{ op: 'change_case', to: 'upper' }, `'été'`, 'ÉTÉ'],
    [{ op: 'change_case', to: 'capitalized' }, `'éTÉ'`, 'Été'],
    [{ op: 'length', as: 'n' }, `'été'`, '3'],
    [{ op: 'round', digits: 1 }, '-1.25', '-1.3'],
    [{ op: 'floor' }, '-1.25', '-2'],
    [{ op: 'ceiling' }, '-1.25', '-1'],
    [{ op: 'min_max_scale' }, '7', '0.0'],
  ])('%j of %s', async (step, value, expected) => {
    const { found } = await apply(`(1, ${value}), (2, NULL)`, { column: V, ...step } as Step)
    expect(found.map((row) => row.at(-1))).toEqual([expected, null])
  })
})

describe('a step that would mislead', () => {
  const formula = (expression: string): Step => ({ op: 'formula', expression, as: 'f' })

  it.each<[Step, string]>([
    [{ op: 'clone_column', column: V, as: K.toUpperCase() }, 'already a column'],
    [{ op: 'drop_columns', columns: ['gone'] }, 'no column named gone'],
    [{ op: 'trim', column: V }, 'needs text'],
    [{ op: 'floor', column: V }, 'needs a number with a fraction'],
    [{ op: 'filter', action: 'keep', conditions: is({ operator: 'equals', value: '9.5' }) }, 'does not suit'],
    [{ ...join, kind: 'left', keys: [{ left: K, right: V }] }, 'is VARCHAR'],
    [formula('1, 2'), 'one expression'],
    [formula('1 FROM range(3)'), 'one expression'],
    [formula('1) AS a, (2'), 'syntax error'],
    [formula('$name'), 'parameter $name'],
    [{ op: 'custom_sql', sql: 'DROP TABLE other' }, 'Only a SELECT'],
    [{ op: 'change_type', column: V, to: 'boolean' }, 'cannot become boolean: '],
  ])('%j is refused', async (step, message) => {
    await expect(apply(numbers, step)).rejects.toThrow(message)
  })
})
