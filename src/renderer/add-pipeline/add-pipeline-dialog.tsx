import { Plus } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { useNavigate } from '../app/navigation'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { Loaded } from '../ui/loaded'
import { EmptyPipelineDialog } from './empty-pipeline-dialog'
import { type Choices, noChoices, TemplateForm } from './template-form'
import { TemplateList } from './template-list'

export function AddPipelineDialog({ onClose }: { onClose: () => void }): ReactNode {
  const navigate = useNavigate()
  const query = useRequest('templates.list', {}, { staleTime: 0 })
  const add = useAction('templates.add', { inlineError: true })
  const [chosen, setChosen] = useState<string>()
  const [choices, setChoices] = useState<Choices>(noChoices)
  const [isEmpty, setIsEmpty] = useState(false)
  const template =
    query.data?.find(({ name, added }) => (chosen ? name === chosen : !added)) ?? query.data?.[0]

  function choose(name: string): void {
    setChosen(name)
    setChoices(noChoices)
    add.reset()
  }

  function submit(): void {
    if (!template) return
    // Pinned, or the dialog would move on to the next template as soon as this one counts as added.
    setChosen(template.name)
    const mappings = Object.entries(choices.headers)
      .map(([column, header]) => ({ column, header: header.trim() }))
      .filter(({ header }) => header)
    add.mutate(
      { template: template.name, parameters: choices.parameters, folders: choices.folders, mappings },
      {
        onSuccess: ({ pipeline }) => {
          navigate({ screen: 'pipeline', name: pipeline })
          onClose()
        },
      },
    )
  }

  if (isEmpty) return <EmptyPipelineDialog onClose={onClose} />
  return (
    <Dialog
      wide
      title="Add pipeline"
      description="The template is copied into this folder as YAML and SQL files that you can edit."
      onClose={onClose}
      submit={{
        label: 'Add pipeline',
        onSubmit: submit,
        disabled: !template || template.added,
        busy: add.isPending,
        error: add.error,
      }}
    >
      <Loaded query={query}>
        {(templates) =>
          template && (
            <div className="grid grid-cols-[11rem_minmax(0,1fr)] items-start gap-5">
              <div className="sticky top-0 space-y-3">
                <TemplateList templates={templates} chosen={template} onChoose={choose} />
                <Button icon={Plus} className="w-full" onClick={() => setIsEmpty(true)}>
                  Start empty
                </Button>
              </div>
              <TemplateForm template={template} choices={choices} onChange={setChoices} />
            </div>
          )
        }
      </Loaded>
    </Dialog>
  )
}
