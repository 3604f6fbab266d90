import iconv from 'iconv-lite'
import { describe, expect, it } from 'vitest'
import { toProblem } from '@shared/errors'
import type { RawFile } from '../model'
import { textDecoder } from './decode-text'

function read(text: string, encoding: string) {
  const decode = textDecoder({ path: 'a.csv' } as RawFile, '', { encoding: 'windows-1252', guessed: true })
  try {
    return decode(iconv.encode(`name,n\n${text},1\n`, encoding as 'windows-1252'))
  } catch (error) {
    return toProblem(error).question!.choices
  }
}

describe('text that is not UTF-8', () => {
  it.each(
    'Dvořák,Děčín,Plzeň,České Budějovice,Počet,Příjem,Účet,Přerov,Město,ČÁSTKA,Kočka,Řepa,Průhonice,Łódź,Michał,Gdańsk,Poznań,Częstochowa,Świdnica,Żary,Ilość,Łukasz,Wrocław,Białystok,Petrović'.split(
      ',',
    ),
  )('is asked about for %s, with the right reading first', (word) => {
    expect(read(word, 'windows-1250')[0]).toEqual({
      value: 'windows-1250',
      label: `Central European (windows-1250): ${word}`,
    })
  })

  it.each([
    'Crème brûlée à Besançon; où êtes-vous? Noël; cœur; Œuvre; 2ème; Liège; poème; Sète; août; bœuf',
    'Größe Müller Köln 5 m³/h µg/m³ 20 °C £5 £k ±2 ½',
    '¿Cuántos años? España Muñoz Peñíscola Logroño ¡Sí!',
    'São João; ações; você; ciência; português; fazê-lo',
    'Città più così però è Forlì Niccolò caffè creò È vero',
    'Søren Ærø København Tromsø Møen køer Øresund Pølse Næstved Århus Malmö Jyväskylä',
    'València història aèria Lluís periòdic; België; Þórður Ísafjörður; Võru',
  ])('loads as Western: %s', (text) => {
    expect(read(text, 'windows-1252')).toBe(`name,n\n${text},1\n`)
  })

  it.each([
    ['windows-1251', 'Остаток на счете после операции по карте в городе Москва'],
    ['windows-1253', 'Το υπόλοιπο του λογαριασμού και οι κινήσεις της κάρτας'],
    ['shift_jis', 'これは東京の店の売上のデータです。ありがとうございました'],
    ['gbk', '这是北京市的一个公司在中国的销售数据和人口'],
    ['euc-kr', '이것은 서울에 있는 회사의 판매 자료입니다 그리고 한국의 인구'],
  ])('offers %s first for its own text', (encoding, text) => {
    expect(read(text, encoding)[0]).toMatchObject({ value: encoding })
  })
})
