import type { ColumnFixRequest } from '@shared/contract/pipelines'
import type { Problem } from '@shared/errors'
import { valueFromName } from '@shared/pipeline/value-from-name'
import { type ReactNode, type SyntheticEvent, useState } from 'react'
import { useAction } from '../api/use-action'
import { useRunner } from '../runs/use-runner'
import { Button } from '../ui/button'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'
import { FileScopeFields, firstScope, globOf } from './file-scope-fields'
import { RevealButton } from './reveal-button'

interface Props {
  pipeline: string
  missing: NonNullable<Problem['missingColumn']>
  file: string
}

/** No header begins with a line break, so these two choices cannot be taken for one. */
const VALUE = '\nvalue'
const FILE_NAME = '\nname'

/** Takes the column from another of the file's headers, from one value or from the file's name, and runs again. */
export function MissingColumnForm({
  pipeline,
  missing: { source, column, headers },
  file,
}: Props): ReactNode {
  const [choice, setChoice] = useState('')
  const [value, setValue] = useState('')
  const [pattern, setPattern] = useState('{value}')
  const [scope, setScope] = useState(() => firstScope(file))
  const configure = useAction('pipelines.configure')
  const { isRunning, run } = useRunner()
  const named =
    pattern.split('{value}').length === 2 && pattern.split('*').length <= 4
      ? valueFromName(pattern, file)
      : undefined
  const fix: Pick<ColumnFixRequest, 'setting' | 'value'> =
    choice === VALUE
      ? { setting: 'default', value: value.trim() }
      : choice === FILE_NAME
        ? { setting: 'from_name', value: named === undefined ? '' : pattern }
        : { setting: 'header', value: choice }

  function save(event: SyntheticEvent): void {
    event.preventDefault()
    const files = globOf(scope, file)
    // For every file, a header is an alias, so that those with the column's own name keep it.
    const settings =
      files === undefined && fix.setting === 'header'
        ? { mappings: [{ column, header: fix.value }] }
        : { fixes: [{ source, files, column, ...fix }] }
    configure.mutate({ pipeline, ...settings }, { onSuccess: () => run([pipeline]) })
  }

  return (
    <form onSubmit={save} className="w-full max-w-2xl">
      <div className="mb-3 grid grid-cols-2 gap-3">
        <Select
          label={`Read ${column} from`}
          value={choice}
          options={[
            { value: '', label: 'Choose a header or a value' },
            { value: VALUE, label: 'One value for every row…' },
            { value: FILE_NAME, label: 'The file’s name…' },
            ...[...new Set(headers)].filter(Boolean).map((name) => ({ value: name, label: name })),
          ]}
          onChange={setChoice}
        />
        {choice === VALUE && <TextField label="Value" value={value} onChange={setValue} />}
        {choice === FILE_NAME && (
          <TextField
            label="Name pattern"
            value={pattern}
            hint={`Gives “${named}”. A pattern such as {value}_* takes a part.`}
            error={
              named === undefined
                ? 'The name does not fit. Write {value} once, and * for any text.'
                : undefined
            }
            onChange={setPattern}
          />
        )}
        <FileScopeFields file={file} source={source} scope={scope} onChange={setScope} />
      </div>
      <div className="flex gap-2">
        <Button type="submit" variant="primary" busy={configure.isPending} disabled={isRunning || !fix.value}>
          Save and run
        </Button>
        <RevealButton path={file} />
      </div>
    </form>
  )
}
