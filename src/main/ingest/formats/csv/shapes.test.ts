import { describe, expect, it } from 'vitest'
import { toProblem } from '@shared/errors'
import { sourceSchema } from '@shared/pipeline/source-schema'
import { sourceFixture } from '../../../pipelines/sources/testing/source-fixture'
import type { RawFile } from '../../model'
import { detectCsv } from './csv-layout'

function detect(text: string, settings: object = {}) {
  const spec = sourceSchema.parse({ files: '**', ...settings })
  return detectCsv({ path: 'a.csv' } as RawFile, text.replaceAll('|', '\n'), true, { name: 's', spec })
}

/** The names, and the first line that is read as a row. A bar ends each line. */
function table(text: string, settings?: object) {
  const { headers, skipLines } = detect(text, settings)
  return [headers.join(','), text.split('|').slice(skipLines).find(Boolean)]
}

describe('a block of facts above the table', () => {
  it.each([
    ['lat,lon,zone|10.5,20.5,GMT||', 'time,temp'],
    ['lat,lon|10.5,20.5||', 'time,temp'],
    ['Account,Main|Period,January|Opening,100.00||', 'Date,Amount'],
    ['Account,Main|Opening,100.00|Closing,94.50||', 'Date,Amount'],
    ['Account,Main|Period,January|Opening,100.00|', 'Date,Amount'],
    ['Station,Alder|', 'Date,Amount'],
    ['From:,2024-01-01|To:,2024-01-31|Balance:,5.00,EUR||', 'Day,Amount'],
    ['Source,Place,Latitude,Longitude|Sat,Alder,40.5,-108.5|', 'Stamp,Power'],
    ['TOA5,logger,CR1000,1234,os|', 'TIMESTAMP,Volts'],
    ['Report||Account,Main|Owner,Ann||lat,lon,zone|10.5,20.5,GMT||', 'Date,Amount'],
  ])('is left out: %s', (block, header) => {
    expect(table(`${block}${header}|2024-01-15,-5.5|2024-01-16,20|`)).toEqual([header, '2024-01-15,-5.5'])
  })

  it.each([
    'name,score|Ann,absent|Bob,absent|Cy,5|Di,7|',
    'Date,Amount|pending,unknown|2024-01-15,5|2024-01-16,6|',
    'name,score|Ann,1|Bob,2|Cy,3||Total,Count|6,3|',
    'day,shop,sum|2024-01-15,A,1|2024-01-16,B,2|2024-01-17,C,3||Rows,Sum|3,6|',
    'name,score|Ann,1|Bob,2||name,score|Cy,3|Di,4|Ed,5|',
    'country,2020,2021|Alder,:,:|Birch,1,2|',
    'name,a,b|Ann,m,m|Bob,1,2|',
    'date,item,sum|pending,Tea,tbd|2024-01-15,Rent,5|',
    'name,born,died|Ann,1901,1980|Bob,12,15|',
    'Region,a,b|North,,|Alder,1,2|',
  ])('is not seen in rows of the table: %s', (text) => {
    expect(table(text)).toEqual(text.split('|').slice(0, 2))
  })

  it('is asked about where it is a table too', () => {
    const text =
      'id,lat,lon,height,zone|1,10.5,20.5,3,GMT|2,11.5,21.5,4,GMT||id,time,temp,rain|' +
      '1,2024-01-15,1.5,0|'.repeat(5)
    expect(toProblem(catching(() => detect(text))).question).toMatchObject({
      setting: 'header_line',
      choices: [{ value: '1' }, { value: '5', label: 'Line 5 (id, time, temp, rain)' }],
    })
    expect(table(text, { columns: { temp: { type: 'double' } } })[0]).toBe('id,time,temp,rain')
  })
})

function catching(work: () => unknown) {
  try {
    return work()
  } catch (error) {
    return error
  }
}

const DAILY = '2024-01-15,1.5,2.5,3.5,4.5|2024-01-16,1.5,2.5,3.5,4.5|'

describe('a header of several rows', () => {
  it.each([
    ['Price,Close,High,Low,Open|Ticker,A,A,A,A|Date,,,,', 'Date,Close,High,Low,Open'],
    ['Price,Close,Close,Open,Open|Ticker,A,B,A,B|Date,,,,', 'Date,Close A,Close B,Open A,Open B'],
    ['Ticker,A,A,A,A|Price,Open,High,Low,Close|Date,,,,', 'Date,A Open,A High,A Low,A Close'],
    ['Date,Close,High,Low,Open|,A,A,A,A', 'Date,Close,High,Low,Open'],
    [',x,x,y,y|,min,max,min,max|day,,,,', 'day,x min,x max,y min,y max'],
    ['day,Temp,,Wind,|,Min,Max,Min,Max', 'day,Temp Min,Temp Max,Wind Min,Wind Max'],
    [',Temp,,Wind,|day,Min,Max,Min,Max', 'day,Temp Min,Temp Max,Wind Min,Wind Max'],
    ['Weather|,2023,,2024,|day,Min,Max,Min,Max', 'day,2023 Min,2023 Max,2024 Min,2024 Max'],
    ['time,temp,rain,wind,sun|,°C,mm,m/s,W/m²', 'time,temp,rain,wind,sun'],
    ['time,temp,temp,wind,sun|UTC,[°C],[°F],[kt],[h]', 'time,temp [°C],temp [°F],wind,sun'],
    ['TOA5,a,b,c,d,e,f,g|TIMESTAMP,N,V,T,H|TS,RN,Volts,Deg C,%|,,Smp,Avg,Avg', 'TIMESTAMP,N,V,T,H'],
    ['day,a,b,c,d|Units,m,m,m,m|[0],var_a,var_b,var_c,var_d', 'day,a,b,c,d'],
    ['time,t,r,w,s|Zeit,Wärme,Regen,Wind,Sonne', 'time,t,r,w,s'],
  ])('gives one name to each column: %s', (header, names) => {
    expect(table(`${header}|${DAILY}`)).toEqual([names, DAILY.split('|')[0]])
  })

  it('is read as pandas writes it with an index of text', () => {
    expect(table(',x,x|,sum,mean|shop,,|A,1,2|B,3,4|')).toEqual(['shop,x sum,x mean', 'A,1,2'])
  })

  it('is read as pandas writes a pivot, whose lower level is numbers', () => {
    expect(table(',x,x,y,y|month,1,2,1,2|shop,,,,|A,5,6,7,8|')).toEqual(['shop,x 1,x 2,y 1,y 2', 'A,5,6,7,8'])
  })

  it('keeps the names of one row for a source that declares them', () => {
    const text = `Ticker,A,A,A,A|Price,Open,High,Low,Close|Date,,,,|${DAILY}`
    const columns = { date: { type: 'date' }, close: { type: 'double' } }
    expect(table(text, { columns })).toEqual(['Date,Open,High,Low,Close', DAILY.split('|')[0]])
    expect(table(text, { columns: { Ticker: { type: 'string' } } })[0]).toBe('Ticker,A,A,A,A')
  })

  it('takes as many rows as header_rows says', () => {
    expect(table(`time,a,b,c,d|,m,m,m,m|${DAILY}`, { header_rows: 1 })[1]).toBe(',m,m,m,m')
    expect(table('name,note|who,what|Ann,x|', { header_rows: 2 })).toEqual(['name,note', 'Ann,x'])
  })
})

describe('years', () => {
  it.each([
    'town,2000,2010,2020|Alder,51000,54000,60500|',
    'town,2020,2015,2010|Alder,5,6,7|Birch,1990,8,9|',
    '1990,2000,2010|1.5,2.5,3.5|',
    'shop,1,2,3|A,1.5,2.5,3.5|',
    'town,2020|Alder,60500|Birch,830|',
  ])('are a header above other numbers: %s', (text) => {
    expect(table(text)).toEqual(text.split('|').slice(0, 2))
  })

  it.each(['Ann,1901,1980|Bob,1920,1999|', 'Ann,2020|Bob,2018|'])(
    'are a row above more years: %s',
    (text) => {
      expect(table(text)[1]).toBe(text.split('|')[0])
    },
  )
})

describe('rows that leave out their last values', () => {
  it.each([
    ['day,sum,note|2024-01-15,5|2024-01-16,6|', 2],
    ['day,sum,note|2024-01-15,5,x|2024-01-16,6|2024-01-17,7,y|', 2],
    ['day,a,b|2024-01-15,5|2024-01-16,6,1|2024-01-17,7|', 2],
    ['day;text;sum;ref|15.01.2024;Tea;-3,20|16.01.2024;Pay;900,00|', 3],
    ['day,text,sum|2024-01-15,Tea,5|,more|2024-01-16,Pay,6|,more|', 2],
    ['day,a,b|2024-01-15,5,1|2024-01-16,6|2024-01-17,7,1|', undefined],
    ['day,sum,note|2024-01-15,5,x|2024-01-16,6', undefined],
    ['shop,sum,note|A,5,x|B,6,y|Total,11|', undefined],
    ['shop,sum,day,note|A,5,2024-01-15,x|B,2024-01-16,y|C,2024-01-16,y|D,5,2024-01-15,x|', undefined],
  ])('are told from cut lines and footers: %s', (text, fewest) => {
    expect(detect(text).fewestValues).toBe(fewest)
  })

  it.each([
    [undefined, 2400],
    ['fill', 2400],
    ['reject', 1200],
  ])(
    'load with nulls in a large file with declared columns (short_rows: %s)',
    async (short_rows, rowsOut) => {
      const columns = { day: { type: 'date' }, sum: { type: 'long' }, note: { type: 'string' } }
      const text = `day,sum,note\n${'2024-01-15,5\n2024-01-16,6,some note\n'.repeat(1200)}`
      const lake = await sourceFixture({ columns, short_rows }, { 'a.csv': text })
      expect(await lake.run()).toMatchObject({ rowsIn: 2400, rowsOut })
      expect(await lake.query('SELECT count(note), min(sum) FROM bronze')).toEqual([
        ['1200', rowsOut > 1200 ? '5' : '6'],
      ])
    },
  )
})
