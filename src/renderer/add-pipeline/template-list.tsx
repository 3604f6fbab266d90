import type { TemplateSummary } from '@shared/contract/pipelines'
import { Workflow } from 'lucide-react'
import { RadioGroup } from 'radix-ui'
import type { ReactNode } from 'react'

interface Props {
  templates: TemplateSummary[]
  chosen: TemplateSummary
  onChoose: (name: string) => void
}

export function TemplateList({ templates, chosen, onChoose }: Props): ReactNode {
  return (
    <RadioGroup.Root
      aria-label="Template"
      value={chosen.name}
      onValueChange={onChoose}
      className="space-y-0.5"
    >
      {templates.map(({ name, title, added }) => (
        <RadioGroup.Item
          key={name}
          value={name}
          autoFocus={name === chosen.name}
          className="flex h-8 w-full items-center gap-2 rounded-md px-2.5 text-left hover:bg-hover aria-checked:bg-accent-soft aria-checked:font-medium"
        >
          <Workflow className="text-muted" />
          <span className="flex-1 truncate">{title}</span>
          {added && <span className="text-xs font-normal text-muted">Added</span>}
        </RadioGroup.Item>
      ))}
    </RadioGroup.Root>
  )
}
