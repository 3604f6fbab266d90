import { escapeGlob } from '@shared/pipeline/glob'
import type { ReactNode } from 'react'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'

/** The files that an answer is for. */
export interface FileScope {
  kind: 'file' | 'pattern' | 'all'
  pattern: string
}

/** An answer is for the file that it was asked about, until the user says otherwise. */
export function firstScope(file: string): FileScope {
  const [, folder = '', extension = ''] = /^(.*\/)?[^/]*?(\.[^./]*)?$/.exec(file) ?? []
  return { kind: 'file', pattern: `${escapeGlob(folder)}*${escapeGlob(extension)}` }
}

/** Undefined for every file. */
export function globOf({ kind, pattern }: FileScope, file: string): string | undefined {
  return { file: escapeGlob(file), pattern: pattern.trim() || escapeGlob(file), all: undefined }[kind]
}

interface Props {
  file: string
  source: string
  scope: FileScope
  onChange: (scope: FileScope) => void
}

export function FileScopeFields({ file, source, scope, onChange }: Props): ReactNode {
  return (
    <>
      <Select
        label="For"
        className="col-start-1"
        value={scope.kind}
        options={[
          { value: 'file', label: `Only ${file.slice(file.lastIndexOf('/') + 1)}` },
          { value: 'pattern', label: 'The files that match a pattern' },
          { value: 'all', label: `Every file of ${source}` },
        ]}
        onChange={(kind) => onChange({ ...scope, kind })}
      />
      {scope.kind === 'pattern' && (
        <TextField
          label="Files"
          hint="* is any text in a name."
          value={scope.pattern}
          onChange={(pattern) => onChange({ ...scope, pattern })}
        />
      )}
    </>
  )
}
