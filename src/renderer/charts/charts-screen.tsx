import { ChartLine } from 'lucide-react'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { SavedChartCard } from '../chart-builder/saved-chart-card'
import { DashboardCards } from '../dashboards/dashboard-cards'
import { EmptyState } from '../ui/empty-state'
import { Loaded } from '../ui/loaded'
import { ScreenHeader } from '../ui/screen-header'
import { Section } from '../ui/section'

export function ChartsScreen(): ReactNode {
  // Read on each visit, since the files may have been edited by hand.
  const saved = useRequest('savedCharts.list', {}, { staleTime: 0 })
  return (
    <>
      <ScreenHeader title="Charts" />
      <div className="screen-body">
        <DashboardCards />
        <Section title="Saved charts">
          <Loaded query={saved}>
            {(charts) => (
              <div className="space-y-4">
                {charts.map((chart) => (
                  <SavedChartCard key={chart.name} chart={chart} />
                ))}
                {charts.length === 0 && (
                  <EmptyState icon={ChartLine} title="No saved charts yet">
                    Save one from the Chart tab of a table or a query.
                  </EmptyState>
                )}
              </div>
            )}
          </Loaded>
        </Section>
      </div>
    </>
  )
}
