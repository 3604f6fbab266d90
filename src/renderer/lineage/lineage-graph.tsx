import type { PipelineSummary } from '@shared/contract/pipelines'
import { type Edge, Position, ReactFlow } from '@xyflow/react'
import '@xyflow/react/dist/base.css'
import { type ReactNode, useCallback, useState } from 'react'
import { usePipelines } from '../api/use-pipelines'
import { useRequest } from '../api/use-request'
import { Section } from '../ui/section'
import { type Layout, layOut, NODE_HEIGHT } from './layout'
import { type LineageTable, lineageTables } from './lineage-tables'
import { nodeWidth } from './node-width'
import { TableNode, type TableNodeType } from './table-node'

const nodeTypes = { table: TableNode }

/** The graph is a picture with links in it: the wheel and the keys stay with the page. */
const STILL = {
  nodesDraggable: false,
  nodesConnectable: false,
  nodesFocusable: false,
  edgesFocusable: false,
  elementsSelectable: false,
  disableKeyboardA11y: true,
  panOnDrag: false,
  zoomOnScroll: false,
  zoomOnPinch: false,
  zoomOnDoubleClick: false,
  preventScrolling: false,
  deleteKeyCode: null,
  selectionKeyCode: null,
  panActivationKeyCode: null,
  proOptions: { hideAttribution: true },
}

export function LineageGraph({ pipeline }: { pipeline: PipelineSummary }): ReactNode {
  const pipelines = usePipelines().data ?? []
  const catalog = useRequest('tables.list', {}).data ?? []
  const [room, setRoom] = useState(0)
  const measure = useCallback((element: HTMLDivElement) => {
    const observer = new ResizeObserver(() => setRoom(element.clientWidth))
    observer.observe(element)
    setRoom(element.clientWidth)
    return () => observer.disconnect()
  }, [])

  const tables = lineageTables(pipeline, pipelines, catalog)
  if (tables.length === 0) return null
  const boxes = tables.map(({ name, inputs }) => ({ name, inputs, width: nodeWidth(name) }))
  const { places, zoom, width, height } = layOut(boxes, room)
  return (
    <Section title="Lineage">
      <div ref={measure} className="overflow-x-auto rounded-lg border bg-sunken">
        <div className="isolate mx-auto" style={{ width, height }}>
          <ReactFlow
            {...STILL}
            nodeTypes={nodeTypes}
            nodes={tables.map((table) => nodeOf(table, places))}
            edges={tables.flatMap(edgesInto)}
            viewport={{ x: 0, y: 0, zoom }}
            style={{ background: 'none', colorScheme: 'inherit' }}
          />
        </div>
      </div>
    </Section>
  )
}

/** Sizes and handles are given, so that a progress event does not hide the graph to measure it again. */
function nodeOf(table: LineageTable, places: Layout['places']): TableNodeType {
  const { x = 0, y = 0, width = 0 } = places.get(table.name) ?? {}
  const middle = { y: NODE_HEIGHT / 2, width: 0, height: 0 }
  return {
    id: table.name,
    type: 'table',
    data: { table },
    position: { x, y },
    width,
    height: NODE_HEIGHT,
    handles: [
      { ...middle, type: 'target', position: Position.Left, x: 0 },
      { ...middle, type: 'source', position: Position.Right, x: width },
    ],
    style: { pointerEvents: 'all' },
  }
}

function edgesInto({ name, inputs, step }: LineageTable): Edge[] {
  const animated = step?.status === 'running'
  return inputs.map((input) => ({
    id: `${input} ${name}`,
    source: input,
    target: name,
    ariaLabel: `${name} reads ${input}`,
    animated,
    style: { stroke: animated ? 'var(--accent)' : 'var(--muted)', strokeWidth: 1.25, opacity: 0.7 },
  }))
}
