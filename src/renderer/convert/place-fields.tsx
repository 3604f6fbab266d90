import { ArrowRight, Plus, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../ui/button'
import { IconButton } from '../ui/icon-button'
import { TextField } from '../ui/text-field'

export type Pair = [name: string, place: string]

const PLACE = { target: 'Place of', targetExample: 'Files/…' }
const WORDS = {
  path: { title: 'Where their files are', name: 'Path', example: '/Volumes/main/raw', ...PLACE },
  table: {
    title: 'Tables that they read but never create',
    name: 'Table',
    example: 'bronze.orders',
    ...PLACE,
  },
  setting: {
    title: 'Widgets and settings that a job would supply',
    name: 'Setting',
    example: 'catalog',
    target: 'Value of',
    targetExample: 'Its value',
  },
}

interface Props {
  kind: keyof typeof WORDS
  pairs: Pair[]
  onChange: (pairs: Pair[]) => void
}

/** Rows that each lead from a name in the notebooks to a place under Files/, or to a value. */
export function PlaceFields({ kind, pairs, onChange }: Props): ReactNode {
  const { title, name, example, target, targetExample } = WORDS[kind]
  const change = (at: number, pair: Pair): void =>
    onChange(pairs.map((old, index) => (index === at ? pair : old)))
  return (
    <section aria-label={title} className="space-y-1.5">
      <div className="flex items-center justify-between">
        <h3 className="font-medium">{title}</h3>
        <Button icon={Plus} onClick={() => onChange([...pairs, ['', '']])}>
          Add {kind}
        </Button>
      </div>
      {pairs.map(([from, to], at) => (
        <div key={at} className="flex items-center gap-2">
          <TextField
            hideLabel
            label={`${name} ${at + 1}`}
            className="flex-1"
            placeholder={example}
            value={from}
            onChange={(text) => change(at, [text, to])}
          />
          <ArrowRight className="shrink-0 text-muted" />
          <TextField
            hideLabel
            label={`${target} ${kind} ${at + 1}`}
            className="flex-1"
            placeholder={targetExample}
            value={to}
            onChange={(text) => change(at, [from, text])}
          />
          <IconButton
            icon={X}
            label={`Remove ${kind} ${at + 1}`}
            onClick={() => onChange(pairs.filter((_, index) => index !== at))}
          />
        </div>
      ))}
    </section>
  )
}
