import type { TemplateSummary } from '@shared/contract/pipelines'
import { plural } from '@shared/plural'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { Select } from '../ui/select'

interface Props {
  source: TemplateSummary['sources'][number]
  folders: Record<string, string>
  onChange: (folders: Record<string, string>) => void
}

/** The template's own folder for a source, or any folder that already holds data files. */
export function SourceFolder({ source, folders, onChange }: Props): ReactNode {
  const query = useRequest('templates.rawFolders', {}, { staleTime: 0 })
  const found = query.data ?? []
  const value = folders[source.name] ?? source.folder
  const examples = found.find(({ path }) => path === value)?.examples
  const options = [...new Set([source.folder, ...found.map(({ path }) => path)])].map((path) => {
    const files = found.find((folder) => folder.path === path)?.files
    return { value: path, label: `${path || 'The open folder'}${files ? ` (${plural(files, 'file')})` : ''}` }
  })

  function hint(): string {
    if (query.error) return `Could not look for your files: ${query.error.message}`
    if (examples) return `Has files such as ${examples.join(', ')}.`
    return found.length > 0
      ? 'Put your files here afterwards, or choose a folder that already has them.'
      : 'Put your files here afterwards.'
  }

  function choose(path: string): void {
    const others = Object.entries(folders).filter(([name]) => name !== source.name)
    onChange(Object.fromEntries(path === source.folder ? others : [...others, [source.name, path]]))
  }

  return (
    <Select
      label={`Folder for ${source.name}`}
      hint={hint()}
      value={value}
      options={options}
      onChange={choose}
    />
  )
}
