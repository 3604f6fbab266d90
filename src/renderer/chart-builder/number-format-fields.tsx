import { DEFAULT_CURRENCY, numberStyles, type NumberFormat } from '@shared/number-format'
import type { ReactNode } from 'react'
import { Select } from '../ui/select'
import { namedOptions } from './column-options'

const styleLabels: Record<NumberFormat['style'], string> = {
  auto: 'Automatic',
  exact: 'Exact',
  currency: 'Currency',
  percent: 'Percent',
  compact: 'Compact',
}
const DECIMALS = ['0', '1', '2', '3', '4', '6', '8']

interface Props {
  value: NumberFormat | undefined
  /** Gets undefined for the default format. */
  onChange: (format: NumberFormat | undefined) => void
}

export function NumberFormatFields({ value = { style: 'auto' }, onChange }: Props): ReactNode {
  function edit(change: Partial<NumberFormat>): void {
    const { style, currency = DEFAULT_CURRENCY, decimals } = { ...value, ...change }
    const isDefault = style === 'auto' && decimals === undefined
    onChange(
      isDefault ? undefined : { style, currency: style === 'currency' ? currency : undefined, decimals },
    )
  }
  return (
    <div className="grid grid-cols-2 gap-x-1.5 gap-y-3">
      <Select
        label="Number format"
        value={value.style}
        options={numberStyles.map((style) => ({ value: style, label: styleLabels[style] }))}
        onChange={(style) => edit({ style })}
      />
      {value.style !== 'exact' && (
        <Select
          label="Decimals"
          value={String(value.decimals ?? '')}
          options={[{ value: '', label: 'Automatic' }, ...namedOptions(DECIMALS, value.decimals?.toString())]}
          onChange={(decimals) => edit({ decimals: decimals === '' ? undefined : Number(decimals) })}
        />
      )}
      {value.style === 'currency' && (
        <Select
          label="Currency"
          value={value.currency ?? DEFAULT_CURRENCY}
          options={namedOptions(Intl.supportedValuesOf('currency'), value.currency)}
          onChange={(currency) => edit({ currency })}
        />
      )}
    </div>
  )
}
