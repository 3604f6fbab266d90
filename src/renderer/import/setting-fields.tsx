import type { Detected, ImportSettings } from '@shared/contract/import'
import { isZoneName } from '@shared/pipeline/read-settings'
import { type ReactNode, useState } from 'react'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'

type Setting = keyof ImportSettings

export const formatLabels: Record<Detected['format'], string> = {
  csv: 'CSV',
  json: 'JSON',
  parquet: 'Parquet',
  xlsx: 'Excel',
}

const settingsOf: Record<Detected['format'], Setting[]> = {
  csv: ['encoding', 'delimiter', 'header_line', 'decimal', 'date_order', 'time_zone', 'missing'],
  json: ['encoding', 'unnest', 'decimal', 'date_order', 'time_zone', 'missing'],
  parquet: ['time_zone', 'missing'],
  xlsx: ['sheet', 'header_line', 'decimal', 'date_order', 'time_zone', 'missing'],
}

const labels: Record<Setting, string> = {
  encoding: 'Encoding',
  delimiter: 'Delimiter',
  header_line: 'Header line',
  header_rows: 'Header rows',
  short_rows: 'Short rows',
  orient: 'Laid out as',
  member: 'File in the archive',
  sheet: 'Sheet',
  unnest: 'Rows from',
  decimal: 'Decimal mark',
  date_order: 'Date order',
  time_zone: 'Time zone',
  missing: 'Missing values',
}

const fixedChoices: Partial<Record<Setting, Record<string, string>>> = {
  encoding: {
    'utf-8': 'UTF-8',
    'utf-16le': 'UTF-16 LE',
    'utf-16be': 'UTF-16 BE',
    'windows-1252': 'Windows-1252',
    'windows-1250': 'Windows-1250',
    'windows-1251': 'Windows-1251',
    'iso-8859-15': 'ISO 8859-15',
    macintosh: 'Mac Roman',
    shift_jis: 'Shift JIS',
    gb18030: 'GB 18030',
    big5: 'Big5',
    'euc-kr': 'EUC-KR',
  },
  delimiter: { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Pipe' },
  header_rows: { 1: '1', 2: '2', 3: '3', 4: '4' },
  short_rows: { fill: 'Fill with nulls', reject: 'Reject' },
  orient: {
    records: 'An object for each row',
    values: 'An array for each row',
    list: 'An array for each column',
    index: 'Rows by key',
    columns: 'Columns by key',
  },
  time_zone: Object.fromEntries(
    ['UTC', ...Intl.supportedValuesOf('timeZone').filter(isZoneName)].map((zone) => [
      zone,
      zone.replaceAll('_', ' '),
    ]),
  ),
  decimal: { point: 'Point', comma: 'Comma' },
  date_order: { 'day-first': 'Day first', 'month-first': 'Month first' },
}

interface Props {
  /** Null where the file could not be made out, and any setting of a text file may help. */
  detected: Detected | null
  given: ImportSettings
  /** Empty text leaves the setting to be detected. */
  onChange: (setting: Setting, text: string) => void
}

export function SettingFields({ detected, given, onChange }: Props): ReactNode {
  function field(setting: Setting): ReactNode {
    const found = given[setting] === undefined ? detected?.settings[setting] : undefined
    if (setting === 'header_line') {
      return (
        <TextField
          key={setting}
          label={labels[setting]}
          title="Type 0 if the file has no header"
          className="w-20 shrink-0"
          inputMode="numeric"
          placeholder={found === undefined ? 'Auto' : `${String(found)} (auto)`}
          value={given[setting] ?? ''}
          onChange={(text) => /^\d{0,7}$/.test(text) && onChange(setting, text)}
        />
      )
    }
    if (setting === 'missing')
      return <MarkersField key={setting} onChange={(text) => onChange(setting, text)} />
    const member = given.member ?? detected?.settings.member
    const named =
      (setting === 'member'
        ? member && [member]
        : setting === 'sheet'
          ? detected?.sheets
          : detected?.lists) || []
    const choices = new Map(
      Object.entries(fixedChoices[setting] ?? Object.fromEntries(named.map((name) => [name, name]))),
    )
    if (choices.size === 0) return null
    const unset = setting === 'time_zone' ? 'Not given (UTC)' : 'Auto'
    const automatic = found === undefined ? unset : `${choices.get(String(found)) ?? String(found)} (auto)`
    return (
      <Select
        className="max-w-56 flex-auto"
        key={setting}
        label={labels[setting]}
        value={String(given[setting] ?? '')}
        options={[
          { value: '', label: automatic },
          ...[...choices].map(([value, label]) => ({ value, label })),
        ]}
        onChange={(value) => onChange(setting, value)}
      />
    )
  }

  // A setting that made the file unreadable must stay in sight, to be taken back.
  const applied = Object.entries({ ...detected?.settings, ...given }).filter(
    ([, value]) => value !== undefined,
  )
  const shown = new Set([
    ...settingsOf[detected?.format ?? 'csv'],
    ...applied.map(([name]) => name as Setting),
  ])
  return <div className="flex flex-wrap gap-2 empty:hidden">{[...shown].map(field)}</div>
}

/** Keeps the text as it is typed, spaces and all. */
function MarkersField({ onChange }: { onChange: (text: string) => void }): ReactNode {
  const [text, setText] = useState('')
  return (
    <TextField
      label={labels.missing}
      title="Separate several with ;"
      className="w-32 shrink-0"
      placeholder="Such as -200"
      value={text}
      onChange={(typed) => {
        setText(typed)
        onChange(/[^;\s]/.test(typed) ? typed : '')
      }}
    />
  )
}
