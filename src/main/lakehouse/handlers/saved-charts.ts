import { changeChart, createChart, deleteChart, listCharts } from '../../explore/chart-builder/saved-charts'
import type { Handlers } from './handler'

export const savedChartHandlers: Handlers<'savedCharts'> = {
  'savedCharts.list': (_, { workspace }) => listCharts(workspace.lakehouse.root),

  'savedCharts.save': async ({ name, ...chart }, { workspace }) => {
    const { root } = workspace.lakehouse
    const file = await (name === undefined ? createChart(root, chart) : changeChart(root, name, chart))
    if (chart.sql) workspace.trust.acceptChart(chart.sql)
    workspace.emit({ type: 'charts-changed' })
    return { file }
  },

  'savedCharts.delete': async ({ name }, { workspace }) => {
    await deleteChart(workspace.lakehouse.root, name)
    workspace.emit({ type: 'charts-changed' })
    return null
  },
}
