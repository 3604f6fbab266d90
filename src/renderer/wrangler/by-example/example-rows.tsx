import { type Example, MAX_OUTPUT_LENGTH } from '@shared/contract/by-example'
import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { IconButton } from '../../ui/icon-button'
import { TextField } from '../../ui/text-field'
import { SourceValues } from './source-values'

interface Props {
  examples: readonly Example[]
  /** The example that was just added, and takes the focus. */
  added: number | null
  onChange: (examples: Example[]) => void
}

export function ExampleRows({ examples, added, onChange }: Props): ReactNode {
  return examples.map(({ inputs, output }, index) => (
    <div key={JSON.stringify(inputs)} role="group" aria-label={`Example ${index + 1}`} className="space-y-1">
      <div className="flex items-center justify-between gap-1">
        <SourceValues values={inputs} />
        {examples.length > 1 && (
          <IconButton
            icon={X}
            label={`Remove example ${index + 1}`}
            onClick={() => onChange(examples.filter((_, at) => at !== index))}
          />
        )}
      </div>
      <TextField
        hideLabel
        label={`Wanted value ${index + 1}`}
        placeholder="Type the value that you want"
        autoFocus={index === added}
        maxLength={MAX_OUTPUT_LENGTH}
        value={output}
        onChange={(typed) =>
          onChange(examples.map((other, at) => (at === index ? { inputs, output: typed } : other)))
        }
      />
    </div>
  ))
}
