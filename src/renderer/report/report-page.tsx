import type { Report } from '@shared/contract/dashboards'
import { type Place, titleOf } from '@shared/dashboard/dashboard-schema'
import { bottomOf, inReadingOrder, placed, ROW_HEIGHT, TILE_GAP } from '@shared/dashboard/layout'
import { timeText } from '@shared/dashboard/periods'
import { needsWarning, tileRemarks } from '@shared/dashboard/tile-labels'
import { valueLabel } from '@shared/value-label'
import { Printer } from 'lucide-react'
import type { ReactNode } from 'react'
import { TileFigure } from '../tiles/tile-figure'
import { TextBody, TileFrame, TileMessage } from '../tiles/tile-frame'
import { Badge } from '../ui/badge'
import { Button } from '../ui/button'

type ReportTile = Report['tiles'][number] & { at: Place }

/** Rows of tiles that no tile reaches out of, so that a page break between two of them cuts nothing. */
function bandsOf({ tiles }: Report): ReportTile[][] {
  const places = placed(tiles.map(({ tile }) => tile))
  const bands: ReportTile[][] = []
  for (const tile of inReadingOrder(
    tiles.flatMap((item, index) => (places[index] ? { ...item, at: places[index].at } : [])),
  )) {
    const band = bands.at(-1)
    if (band && tile.at.y < bottomOf(band.map(({ at }) => at))) band.push(tile)
    else bands.push([tile])
  }
  return bands
}

export function ReportPage({ report, onPrint }: { report: Report; onPrint: () => void }): ReactNode {
  const { title, description, filters, timeZone, madeAt } = report
  return (
    <main className="space-y-3">
      <header className="flex items-start gap-4 pb-1">
        <div className="min-w-0 flex-1">
          <h1 className="text-xl font-semibold tracking-tight wrap-anywhere">{title}</h1>
          {description && <p className="text-muted">{description}</p>}
          <p className="mt-2 flex flex-wrap items-center gap-1.5 text-xs text-muted">
            {filters.map((filter, index) => (
              <span
                key={index}
                className="rounded bg-accent-soft px-1.5 py-0.5 font-medium text-accent wrap-anywhere"
              >
                {filter}
              </span>
            ))}
            Times are in {timeZone}. Exported from Tarn on {timeText(Date.parse(madeAt)).slice(0, 16)} UTC.
          </p>
        </div>
        <Button icon={Printer} className="print:hidden" onClick={onPrint}>
          Print
        </Button>
      </header>
      {bandsOf(report).map((band, index) => (
        <Band key={index} tiles={band} />
      ))}
    </main>
  )
}

function Band({ tiles }: { tiles: ReportTile[] }): ReactNode {
  const top = tiles[0]?.at.y ?? 0
  // Tables and text side by side need no more height than they fill.
  const isFitted = tiles.every(({ tile, at }) => (tile.pivot || tile.text) && at.y === top)
  return (
    <div
      data-band={tiles.every(({ tile }) => tile.text && !tile.text.body) ? 'heading' : 'tiles'}
      className="grid grid-cols-12"
      style={{ gap: TILE_GAP, gridAutoRows: `minmax(${ROW_HEIGHT}px, auto)` }}
    >
      {tiles.map((item, index) => {
        const { x, y, width, height } = item.at
        const rows = {
          gridRow: `${y - top + 1} / span ${height}`,
          minHeight: height * (ROW_HEIGHT + TILE_GAP) - TILE_GAP,
        }
        return (
          <div
            key={index}
            className="grid min-w-0 grid-cols-1"
            style={{ gridColumn: `${x + 1} / span ${width}`, ...(!isFitted && rows) }}
          >
            <ReportFigure {...item} />
          </div>
        )
      })}
    </div>
  )
}

/** Paper cannot scroll, so a pivot table is as tall as its rows, and shrinks if it is too wide. */
function fitPivot(figure: HTMLElement): () => void {
  const box = figure.querySelector<HTMLElement>('[data-pivot]')
  const observer = new ResizeObserver(() => {
    const table = box?.querySelector('table')
    if (!box || !table) return
    table.style.removeProperty('zoom')
    if (document.documentElement.classList.contains('paper'))
      table.style.setProperty('zoom', String(Math.min(1, box.clientWidth / table.scrollWidth)))
  })
  observer.observe(figure.parentElement?.parentElement ?? figure)
  return () => observer.disconnect()
}

function ReportFigure({ tile, data, error, warning }: ReportTile): ReactNode {
  const { text, kpi, chart, pivot } = tile
  const pick = chart?.picker && data?.chart && `${chart.picker}: ${valueLabel(data.chart.pick)}`
  return (
    <TileFrame
      ref={pivot && fitPivot}
      data-chart={data?.chart?.points.length ? '' : undefined}
      title={titleOf(tile)}
      description={chart?.description}
      isQuiet={Boolean(kpi)}
      isBare={text && !text.body}
      controls={pick && <Badge tone="accent">{pick}</Badge>}
      isWarning={Boolean(warning) || (data && needsWarning(tile, data))}
      remarks={[...(warning ? [warning] : []), ...(data ? tileRemarks(tile, data) : [])]}
    >
      {text && <TextBody body={text.body} />}
      {error && <TileMessage>{error.message}</TileMessage>}
      {data && (
        // A chart takes the room that is left. The others make their tile grow, as under a long warning.
        <div className={chart ? 'absolute inset-0' : 'h-full'}>
          <TileFigure tile={tile} data={data} />
        </div>
      )}
    </TileFrame>
  )
}
