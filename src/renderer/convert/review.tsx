import type { CellPlace, Conversion, ConvertedPart, Notebook, NotebookCell } from '@shared/contract/convert'
import { notebookTitle } from '@shared/notebook-title'
import { plural } from '@shared/plural'
import { ArrowLeft, Info } from 'lucide-react'
import type { ReactNode } from 'react'
import { Badge } from '../ui/badge'
import { Button } from '../ui/button'
import { ProblemView } from '../ui/problem-view'

interface Props {
  notebooks: Notebook[]
  conversion: Conversion
  onBack: () => void
}

/** Cells up to one that gave something, with what that was. */
interface Passage extends Pick<Conversion, 'parts' | 'problems' | 'notes'> {
  cells: (NotebookCell & { number: number })[]
}

const CODE = 'font-mono text-xs leading-5 whitespace-pre-wrap wrap-anywhere'

export function Review({ notebooks, conversion, onBack }: Props): ReactNode {
  const { parts, problems, parameters } = conversion
  const views = parts.filter(({ kind }) => kind === 'view').length
  const counts = [
    plural(parts.length - views, 'table'),
    ...(views > 0 ? [plural(views, 'view')] : []),
    ...(parameters.length > 0 ? [plural(parameters.length, 'parameter')] : []),
  ]
  const showFirstProblem = (): void =>
    document.querySelector('[role=dialog] [role=alert]')?.scrollIntoView({ block: 'center' })

  return (
    <div className="space-y-5">
      <div className="flex items-center gap-2">
        <Button icon={ArrowLeft} autoFocus onClick={onBack}>
          Back
        </Button>
        <p role="status" className="ml-auto flex items-center gap-2 tabular-nums">
          {counts.join(' · ')}
          <Badge tone={problems.length > 0 ? 'danger' : 'neutral'}>
            {problems.length > 0
              ? `${problems.length} not converted`
              : parts.length > 0
                ? 'All converted'
                : 'No table is saved'}
          </Badge>
        </p>
        {problems.length > 0 && <Button onClick={showFirstProblem}>Show</Button>}
      </div>
      {notebooks.map((notebook, index) => (
        <section key={index} aria-label={notebookTitle(notebook.name)}>
          <h3 className="mb-1.5 font-semibold wrap-anywhere">{notebookTitle(notebook.name)}</h3>
          <div className="divide-y overflow-hidden rounded-lg border">
            {passages(notebook, index, conversion).map((passage, at) => (
              <PassageRow key={at} passage={passage} />
            ))}
          </div>
        </section>
      ))}
    </div>
  )
}

function passages({ cells }: Notebook, notebook: number, { parts, problems, notes }: Conversion): Passage[] {
  const found: Passage[] = []
  let waiting: Passage['cells'] = []
  for (const [index, cell] of cells.entries()) {
    if (cell.kind !== 'text' && cell.text.trim()) waiting.push({ ...cell, number: index + 1 })
    const isHere = (place?: CellPlace): boolean => place?.notebook === notebook && place.cell === index
    const own = {
      parts: parts.filter(({ places }) => isHere(places.at(-1))),
      problems: problems.filter(({ place }) => isHere(place)),
      notes: notes.filter(({ place }) => isHere(place)),
    }
    if (
      Object.values(own).some((items) => items.length > 0) ||
      (index === cells.length - 1 && waiting.length > 0)
    ) {
      found.push({ cells: waiting, ...own })
      waiting = []
    }
  }
  return found
}

function PassageRow({ passage: { cells, parts, problems, notes } }: { passage: Passage }): ReactNode {
  return (
    <div className="grid grid-cols-2 divide-x">
      <div className="min-w-0 space-y-3 bg-sunken p-3">
        {cells.map(({ number, text }) => (
          <div key={number}>
            <p className="mb-1 text-xs text-muted">Cell {number}</p>
            <pre className={CODE}>{text.trim()}</pre>
          </div>
        ))}
      </div>
      <div className="min-w-0 space-y-3 p-3">
        {problems.map(({ message, hint, tables }, at) => (
          <ProblemView
            key={at}
            problem={{
              message,
              hint: `${hint} ${tables.length > 0 ? `Left out: ${tables.join(', ')}.` : ''}`.trim(),
            }}
          />
        ))}
        {notes.map(({ message }, at) => (
          <p key={at} className="flex gap-2 text-muted wrap-anywhere">
            <Info className="mt-[3px] shrink-0" />
            {message}
          </p>
        ))}
        {parts.map((part) => (
          <PartText key={part.name} part={part} />
        ))}
        {parts.length + problems.length === 0 && <p className="text-muted">No table is finished here.</p>}
      </div>
    </div>
  )
}

function PartText({ part: { name, kind, layer, text } }: { part: ConvertedPart }): ReactNode {
  return (
    <div>
      <p className="mb-1 flex items-center gap-2 font-medium wrap-anywhere">
        {name}
        <Badge tone="accent">{kind === 'table' ? `${layer} table` : kind}</Badge>
      </p>
      <pre className={CODE}>{text.replace(/^(-- From .*\n)+/, '').trimEnd()}</pre>
    </div>
  )
}
