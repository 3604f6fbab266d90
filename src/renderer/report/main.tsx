import type { Report } from '@shared/contract/dashboards'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { ReportPage } from './report-page'
import './report.css'

// The entry of an exported dashboard. The page holds its figures, and this only draws them.

declare global {
  interface Window {
    /** The desktop waits for this before it prints. */
    reportDrawn?: Promise<void>
  }
}

const SETTLED_MS = 250
const PATIENCE_MS = 30_000

const { documentElement: page } = document
const report = JSON.parse(document.getElementById('figures')?.textContent ?? '') as Report
const root = document.getElementById('report') as HTMLElement

const systemIsDark = matchMedia('(prefers-color-scheme: dark)')
page.classList.toggle('paper', location.hash === '#print')
page.dataset.theme = systemIsDark.matches && location.hash !== '#print' ? 'dark' : 'light'

/** A chart is measured, and then drawn in stages. After a change of width it draws again. */
async function settled(): Promise<void> {
  const isDrawn = (chart: Element): boolean =>
    chart.querySelector('svg[role=application]:not([aria-busy=true])') !== null
  const deadline = performance.now() + PATIENCE_MS
  do await new Promise((resolve) => setTimeout(resolve, SETTLED_MS))
  while (![...root.querySelectorAll('[data-chart]')].every(isDrawn) && performance.now() < deadline)
}

/** Paper is light and has one width, and the charts must be drawn for it before printing begins. */
async function print(): Promise<void> {
  const { theme } = page.dataset
  page.classList.add('paper')
  page.dataset.theme = 'light'
  await settled()
  window.print()
  page.classList.remove('paper')
  page.dataset.theme = theme
}

flushSync(() => createRoot(root).render(<ReportPage report={report} onPrint={() => void print()} />))
window.reportDrawn = settled()
