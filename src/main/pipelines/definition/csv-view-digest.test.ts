import { expect, it } from 'vitest'
import { digestOf } from '../../system/hash'
import { csvViewDigest } from './csv-view-digest'

it('changes from the digest of Tarn 0.1.0 only for a view that it may have misread', () => {
  const isChanged = (cell: string) =>
    [`a,b\r\n${cell},1\r\n`, `a,b\r\n1,${cell}\r\n`].map((text) => csvViewDigest(text) !== digestOf(text))
  const misread = ['12E3', '"12E3"', '0x10', '-012', '71234000000000505.27', '""']
  const right = ['2024-01-02', '1.5', '01234', 'pm2_5', '"a ""b"""', '']
  expect(misread.flatMap(isChanged)).not.toContain(false)
  expect(right.flatMap(isChanged)).not.toContain(true)
})
